/**
 * Gives a running server its bundles, and is the child process of its nightly training. Internal.
 */
package org.otparrivals.service;
