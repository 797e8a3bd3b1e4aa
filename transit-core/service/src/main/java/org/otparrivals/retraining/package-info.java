/**
 * Trains a new bundle at night in a child process, and decides whether it replaces the one in use.
 * The <em>shelf</em> is the model store: a folder of bundles, and {@code shelf.json} to say which
 * is in use. A <em>contest</em> compares two bundles on days that neither has seen.
 *
 * <p>Internal.
 */
package org.otparrivals.retraining;
