/**
 * Fetches a feed's messages over HTTP or from a file, within time and size limits, and backs off
 * while that fails. An <em>endpoint</em> is one URL with its period and headers.
 *
 * <p>Internal.
 */
package org.otparrivals.polling;
