package org.otparrivals.live;

import org.otparrivals.timetable.Timetable;

/** What the Kafka module supplies. It is loaded only for a config with a {@code kafka} section. */
public interface ClusterSources {
  /** Shares the feed's work with the other {@code arrivals serve} processes. */
  BackgroundSource createWorker(FeedSetup setup, Timetable timetable);

  /** Takes the workers' forecast. */
  BackgroundSource createSubscriber(FeedSetup setup, Timetable timetable);
}
