/**
 * The forecasts that an {@code arrivals serve} process sends to the planners that <em>follow</em>
 * it, and their encoding.
 *
 * <p>Internal.
 */
package org.otparrivals.exchange;
