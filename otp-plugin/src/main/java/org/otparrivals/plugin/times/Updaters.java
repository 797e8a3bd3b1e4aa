package org.otparrivals.plugin.times;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.opentripplanner.standalone.configure.ConstructApplication;
import org.opentripplanner.updater.DefaultRealTimeUpdateContext;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.GraphWriterRunnable;
import org.opentripplanner.updater.RealTimeUpdateContext;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.spi.PollingGraphUpdater;
import org.opentripplanner.updater.spi.TimetableSnapshotFlush;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.OtpInternals;

/** Puts our updaters among OTP's, on top of the agency's own. */
@Singleton
public final class Updaters {
  private static final List<String> TRIP_UPDATER_PACKAGES =
      List.of("org.opentripplanner.updater.trip.", "org.opentripplanner.ext.siri.");

  private final OtpInternals otp;
  private final Map<String, ArrivalsUpdater> byFeed = new LinkedHashMap<>();

  @Inject
  Updaters(OtpInternals otp, Feeds feeds, ArrivalsConfig config, Faults faults) {
    this.otp = otp;
    for (ForecastSource source : feeds.list()) {
      byFeed.put(source.feedId(), new ArrivalsUpdater(source, otp, faults, config));
    }
  }

  public ArrivalsUpdater get(String feedId) {
    return Objects.requireNonNull(byFeed.get(feedId), feedId);
  }

  public void start() {
    GraphUpdaterManager manager = otp.application().timetableRepository().getUpdaterManager();
    if (manager == null) {
      manager = createManager();
    }
    followAgencyUpdaters(manager);
    for (ArrivalsUpdater updater : byFeed.values()) {
      updater.setup(manager);
      manager.getUpdaterList().add(updater);
      manager.getNonPollingUpdaterPool().execute(updater::run);
    }
  }

  /** OTP has no manager, and publishes no realtime, if no updater is configured. */
  private GraphUpdaterManager createManager() {
    ConstructApplication app = otp.application();
    var context =
        new DefaultRealTimeUpdateContext(
            app.graph(), app.timetableRepository(), otp.snapshots().getTimetableSnapshotBuffer());
    GraphUpdaterManager manager = new GraphUpdaterManager(context, List.of());
    Duration period =
        app.routerConfig().updaterConfig().timetableSnapshotParameters().maxSnapshotFrequency();
    repeat(manager, new TimetableSnapshotFlush(otp.snapshots()), period);
    app.timetableRepository().setUpdaterManager(manager);
    return manager;
  }

  /**
   * A poll wipes our times, so they go back in the same writer task and no request sees the gap. A
   * stream sends too many messages for that, and gets them back once a second.
   */
  private void followAgencyUpdaters(GraphUpdaterManager manager) {
    boolean streaming = false;
    for (GraphUpdater updater : manager.getUpdaterList()) {
      if (TRIP_UPDATER_PACKAGES.stream().noneMatch(updater.getClass().getName()::startsWith)) {
        continue;
      }
      if (updater instanceof PollingGraphUpdater) {
        updater.setup(task -> manager.execute(context -> runThenRestore(task, context)));
      } else {
        streaming = true;
      }
    }
    if (streaming) {
      repeat(manager, this::restore, Duration.ofSeconds(1));
    }
  }

  private void runThenRestore(GraphWriterRunnable task, RealTimeUpdateContext context) {
    try {
      task.run(context);
    } finally {
      restore();
    }
  }

  private void restore() {
    byFeed.values().forEach(ArrivalsUpdater::restore);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch everything and end with OTP.
  private static void repeat(GraphUpdaterManager manager, Runnable task, Duration period) {
    manager
        .getScheduler()
        .scheduleWithFixedDelay(task, 0, Math.max(100, period.toMillis()), TimeUnit.MILLISECONDS);
  }
}
