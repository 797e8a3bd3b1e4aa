package org.otparrivals.benchmarks.speed;

import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.LiveSource;
import org.otparrivals.live.ManualSource;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.simulation.SimulatedCity;

/** A simulated network in real OTP, with a live source whose clock moves one poll at a time. */
final class Fleet implements ServiceClock {
  private final Path directory;
  private final SimulatedCity city;
  private final ManualSource shown;
  private final EmbeddedPlanner planner;
  private volatile long now;

  /** Starts OTP, which has no forecast yet. */
  Fleet(Path directory, int vehicles, Path bundle) throws IOException, InterruptedException {
    this.directory = directory;
    city = FleetCity.build(vehicles);
    now = city.fullServiceAt(city.firstDate());
    FleetCity.writeOtpFiles(city, directory, "");
    FleetCity.writeConfig(directory, bundle, URI.create("file:unread"), "");
    shown = new ManualSource(FleetCity.FEED, city.timetable());
    planner = EmbeddedPlanner.start(directory, List.of(shown));
  }

  /** A source that has this morning's visits in its history. */
  LiveSource openSource() {
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    FeedConfig feed = config.feeds().getFirst();
    FleetCity.writeMorning(city, directory, now);
    return new LiveSource(
        new FeedSetup(directory, config, feed, new BundleLibrary(), this, Metrics.globalRegistry),
        city.timetable());
  }

  /** Moves the clock on and gives the feed's bytes at that time. */
  synchronized byte[] poll() {
    now += FleetCity.POLL_SECONDS;
    return city.vehiclePositions(now);
  }

  /** Returns once OTP routes on the forecast. */
  void publish(Forecast forecast) {
    shown.publish(forecast);
    planner.awaitPublished();
  }

  EmbeddedPlanner planner() {
    return planner;
  }

  @Override
  public long millis() {
    return 1000 * now;
  }

  @Override
  public void sleepUntil(long millis) {
    throw new UnsupportedOperationException("only a poll moves this clock");
  }
}
