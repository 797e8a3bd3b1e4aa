package org.otparrivals.plugin.otp29;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.function.LongSupplier;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.GraphWriterRunnable;
import org.opentripplanner.updater.RealTimeUpdateContext;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.spi.PollingGraphUpdater;
import org.otparrivals.plugin.adapter.AgencyUpdater;
import org.otparrivals.polling.Relay;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the taps on OTP's updaters share. OTP starts its updaters before it starts the extension, so
 * each tap also makes up for the messages that it has missed.
 */
abstract class TappedUpdater implements AgencyUpdater {
  /** A missed first poll is repeated, unless the next one is due this soon. */
  private static final Duration SHORT_PERIOD = Duration.ofSeconds(5);

  static final Duration WAITING_STEP = Duration.ofMillis(50);

  private static final Logger LOG = LoggerFactory.getLogger(TappedUpdater.class);

  final GraphUpdater updater;
  final GraphUpdaterManager manager;
  private final String feedId;
  private boolean relayed;

  /** Work in the background, which ends when OTP stops. */
  interface Task {
    void run() throws InterruptedException, ExecutionException;
  }

  TappedUpdater(GraphUpdater updater, GraphUpdaterManager manager, String feedId) {
    this.updater = updater;
    this.manager = manager;
    this.feedId = feedId;
  }

  @Override
  public final String feedId() {
    return feedId;
  }

  @Override
  public void poll() {
    if (updater instanceof PollingGraphUpdater polling) {
      polling.run();
    }
  }

  final boolean isRelayed() {
    return relayed;
  }

  /** Named by the updater's type in the config. */
  final Relay openRelay(String server, Relay.Content content, LongSupplier clock) {
    relayed = true;
    Duration period =
        updater instanceof PollingGraphUpdater polling && !polling.runOnlyOnce()
            ? polling.pollingPeriod()
            : null;
    String type = updater.getConfigRef().toLowerCase(Locale.ROOT).replace('_', '-');
    return new Relay(type, server, content, period, clock);
  }

  static boolean isPolledSoon(Relay relay) {
    return relay.findPeriod().filter(period -> period.compareTo(SHORT_PERIOD) <= 0).isPresent();
  }

  final void inBackground(Task task) {
    manager
        .getNonPollingUpdaterPool()
        .execute(
            () -> {
              try {
                task.run();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              } catch (ExecutionException | RuntimeException e) {
                LOG.warn("Could not catch up with the {} of {}", updater.getConfigRef(), feedId, e);
              }
            });
  }

  /** Returns once the writer thread has done all that it was given before. */
  final void awaitWriter() throws InterruptedException, ExecutionException {
    manager.execute(_ -> {}).get();
  }

  static void runThen(GraphWriterRunnable write, RealTimeUpdateContext context, Runnable next) {
    try {
      write.run(context);
    } finally {
      next.run();
    }
  }
}
