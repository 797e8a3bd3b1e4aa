/**
 * How a feed is doing, as typed values. One {@link org.otparrivals.status.FeedStatus} gives the
 * JSON of {@code /otp/arrivals/status}, which the operator's page reads, and the metrics.
 *
 * <p>A <em>problem</em> is something that is wrong now. It has a kind, which programs may act on,
 * and a message, which is only for people.
 *
 * <p>Internal: the JSON keys and the metric names are the API, not these classes.
 */
package org.otparrivals.status;
