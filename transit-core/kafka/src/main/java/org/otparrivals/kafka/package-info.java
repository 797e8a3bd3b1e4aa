/**
 * Shares a feed between {@code arrivals serve} processes, and its forecast with planners, through
 * Apache Kafka. A <em>worker</em> tracks and forecasts the routes of the partitions that Kafka's
 * consumer group gives it. The <em>leader</em> is the worker that has partition 0: it also polls
 * the feed and retrains. A <em>round</em> is the reports of one polling period.
 *
 * <p>Internal, and found through {@link org.otparrivals.live.ClusterSources}. The API is the topics
 * and {@code arrivals_forecast.proto}.
 */
package org.otparrivals.kafka;
