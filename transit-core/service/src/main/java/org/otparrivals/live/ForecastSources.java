package org.otparrivals.live;

import io.micrometer.core.instrument.Metrics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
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
    return createAll(listSetups(directory, config, library), ForecastSources::readFile, false);
  }

  /**
   * As {@link #create}, for {@code arrivals serve}: on Kafka it works, where a planner only reads.
   */
  public static List<BackgroundSource> createServing(
      Path directory, ArrivalsConfig config, ModelLibrary library) {
    return createAll(listSetups(directory, config, library), ForecastSources::readFile, true);
  }

  /**
   * As {@link #create}, inside a planner. A feed that names no GTFS gets its timetable from the
   * graph, by its id, and saves it for the commands and the nightly training.
   */
  public static List<BackgroundSource> createInPlanner(
      List<FeedSetup> setups, Function<String, Timetable> graph) {
    List<BackgroundSource> sources =
        createAll(
            setups,
            setup ->
                setup.feed().gtfs() == null ? graph.apply(setup.feed().feedId()) : readFile(setup),
            false);
    for (BackgroundSource source : sources) {
      if (source instanceof LiveSource live && live.setup().feed().gtfs() == null) {
        live.saveTimetable();
      }
    }
    return sources;
  }

  /** Whether a planner with this config makes its own forecasts from live data. */
  public static boolean forecastsLive(ArrivalsConfig config) {
    return config.follow() == null && config.kafka() == null && ReplayRequest.ofProcess().isEmpty();
  }

  private static List<FeedSetup> listSetups(
      Path directory, ArrivalsConfig config, ModelLibrary library) {
    ServiceClock clock = ServiceClock.ofProcess();
    return config.feeds().stream()
        .map(feed -> new FeedSetup(directory, config, feed, library, clock, Metrics.globalRegistry))
        .toList();
  }

  private static List<BackgroundSource> createAll(
      List<FeedSetup> setups, Function<FeedSetup, Timetable> timetables, boolean serving) {
    List<BackgroundSource> sources = new ArrayList<>();
    List<BadInputException> failures = new ArrayList<>();
    ReplayRequest replay = ReplayRequest.ofProcess().orElse(null);
    try {
      for (FeedSetup setup : setups) {
        try {
          sources.add(create(setup, timetables.apply(setup), replay, serving));
        } catch (BadInputException e) {
          failures.add(e);
          if (failures.size() == setups.size()) {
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
    return create(setup, readFile(setup), replay, false);
  }

  private static Timetable readFile(FeedSetup setup) {
    Path file = setup.config().timetableFile(setup.feed());
    if (setup.feed().gtfs() == null && !Files.exists(file)) {
      throw setup.complaint(setup.place(), "needs a gtfs, since no planner has saved " + file);
    }
    return GtfsLoader.load(file);
  }

  private static BackgroundSource create(
      FeedSetup setup, Timetable timetable, @Nullable ReplayRequest replay, boolean serving) {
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
