package org.otparrivals.kafka;

import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.ClusterSources;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.timetable.Timetable;

/** This module's entry point. Neither kind of source connects before it is started. */
public final class KafkaSources implements ClusterSources {
  @Override
  public BackgroundSource createWorker(FeedSetup setup, Timetable timetable) {
    return new KafkaWorker(setup, timetable, new Clients(setup));
  }

  @Override
  public BackgroundSource createSubscriber(FeedSetup setup, Timetable timetable) {
    return new KafkaSubscriber(setup, timetable, new Clients(setup));
  }
}
