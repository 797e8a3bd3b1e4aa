/**
 * What goes out: one feed's published times and the agency's facts. An <em>event</em> is an arrival
 * or a departure, numbered along the trip, two to a stop. Each event ahead has seven quantiles.
 *
 * <p>API.
 */
package org.otparrivals.forecast;
