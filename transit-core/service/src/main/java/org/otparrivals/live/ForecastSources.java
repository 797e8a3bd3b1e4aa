package org.otparrivals.live;

import io.micrometer.core.instrument.Metrics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.config.FollowConfig;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;

/** Makes the source of each configured feed. None is started yet. */
public final class ForecastSources {
  private ForecastSources() {}

  /**
   * On the process's clock and meters, and as a replay if its system properties ask for one. A feed
   * that cannot be set up shows that as its problem; only if no feed can does the start fail.
   */
  public static List<BackgroundSource> create(
      Path directory, ArrivalsConfig config, ModelLibrary library) {
    return createAll(directory, config, library, false);
  }

  /**
   * As {@link #create}, for {@code arrivals serve}: on Kafka it works, where a planner only reads.
   */
  public static List<BackgroundSource> createServing(
      Path directory, ArrivalsConfig config, ModelLibrary library) {
    return createAll(directory, config, library, true);
  }

  private static List<BackgroundSource> createAll(
      Path directory, ArrivalsConfig config, ModelLibrary library, boolean serving) {
    ServiceClock clock = ServiceClock.ofProcess();
    List<BackgroundSource> sources = new ArrayList<>();
    List<BadInputException> failures = new ArrayList<>();
    ReplayRequest replay = ReplayRequest.ofProcess().orElse(null);
    try {
      for (FeedConfig feed : config.feeds()) {
        var setup = new FeedSetup(directory, config, feed, library, clock, Metrics.globalRegistry);
        try {
          sources.add(create(setup, replay, serving));
        } catch (BadInputException e) {
          failures.add(e);
          if (failures.size() == config.feeds().size()) {
            throw failures.getFirst();
          }
          sources.add(new UnusableSource(setup, String.valueOf(e.getMessage())));
        }
      }
      sources.forEach(BackgroundSource::lockData);
    } catch (RuntimeException e) {
      sources.forEach(ForecastSource::close);
      throw e;
    }
    return sources;
  }

  /** Reads the GTFS and the calendars, so that what is wrong with them stops the start. */
  public static BackgroundSource create(FeedSetup setup, @Nullable ReplayRequest replay) {
    return create(setup, replay, false);
  }

  private static BackgroundSource create(
      FeedSetup setup, @Nullable ReplayRequest replay, boolean serving) {
    Timetable timetable = GtfsLoader.load(setup.feed().gtfs());
    FollowConfig follow = setup.config().follow();
    if (follow != null && replay == null) {
      return new FollowingSource(setup, timetable, follow);
    }
    boolean onKafka = setup.config().kafka() != null && replay == null;
    if (onKafka && !serving) {
      return loadKafka(setup).createSubscriber(setup, timetable);
    }
    setup.library().check(setup);
    if (onKafka) {
      return loadKafka(setup).createWorker(setup, timetable);
    }
    return replay == null
        ? new LiveSource(setup, timetable)
        : new ReplaySource(setup, timetable, replay);
  }

  private static ClusterSources loadKafka(FeedSetup setup) {
    return ServiceLoader.load(ClusterSources.class, ClusterSources.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () -> setup.complaint("kafka", "needs the jars of lib/kafka on the class path"));
  }
}
