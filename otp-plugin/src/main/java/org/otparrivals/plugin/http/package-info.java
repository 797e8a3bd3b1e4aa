/**
 * Our HTTP routes on OTP's own port, and the token check of those that are for the operator.
 *
 * <p>Internal; the routes are the API.
 */
package org.otparrivals.plugin.http;
