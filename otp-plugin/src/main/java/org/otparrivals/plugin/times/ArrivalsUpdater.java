package org.otparrivals.plugin.times;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.spi.WriteToGraphCallback;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.adapter.TimesWriter;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.timetable.Timetable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One feed's entry among OTP's updaters: it runs the source and writes each forecast. */
public final class ArrivalsUpdater implements GraphUpdater {
  private static final Logger LOG = LoggerFactory.getLogger(ArrivalsUpdater.class);

  /** OTP's health check waits for our first times, but a fault of ours must not keep it down. */
  private static final Duration LONGEST_PRIMING = Duration.ofMinutes(2);

  private static final Duration PRIMING_POLL = Duration.ofMillis(50);

  private final ForecastSource source;
  private final PlannerGraph graph;
  private final Faults faults;
  private final TimesWriter writer;
  private final boolean shadow;
  private final List<String> routes;
  private final Runnable commit;
  private final AtomicBoolean queued = new AtomicBoolean();
  private volatile WriteToGraphCallback writerThread = _ -> CompletableFuture.completedFuture(null);
  private volatile TimesWriter.Report report = new TimesWriter.Report(0, 0, 0);
  private volatile boolean heardForecast;
  private volatile @Nullable String startup;
  private volatile @Nullable GraphAgreement agreement;
  private @Nullable Timetable compared;
  private @Nullable LocalDate comparedOn;

  ArrivalsUpdater(ForecastSource source, OtpAdapter otp, Faults faults, ArrivalsConfig config) {
    this.source = source;
    this.faults = faults;
    commit = otp::commit;
    shadow = config.mode() == ArrivalsConfig.Mode.SHADOW;
    routes = config.findFeed(source.feedId()).map(FeedConfig::routes).orElse(List.of());
    graph = otp.graph();
    writer = otp.openWriter(source.feedId(), faults);
  }

  @Override
  public void setup(WriteToGraphCallback callback) {
    writerThread = callback;
  }

  @Override
  public void run() {
    faults.guard("comparing with the graph", this::compareIfChanged);
    faults.guard("starting a feed", () -> source.start(_ -> onForecast()));
    try {
      startup = shadow ? "ready: shadow mode changes no times" : awaitFirstTimes();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void teardown() {
    faults.guard("stopping a feed", source::close);
  }

  @Override
  public boolean isPrimed() {
    return startup != null;
  }

  @Override
  public String getConfigRef() {
    return "otp-arrivals " + source.feedId();
  }

  @Override
  public String toString() {
    return getConfigRef();
  }

  /** What the last write did, and whether the GTFS agrees with the graph. */
  public ObjectNode status() {
    TimesWriter.Report last = report;
    GraphAgreement known = agreement;
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    status
        .put("startup", Objects.requireNonNullElse(startup, "waiting for the first times"))
        .put("tripsWithOurTimes", last.trips())
        .put("tripsChanged", last.changed())
        .put("writeSeconds", last.seconds())
        .set("graph", known == null ? null : known.status());
    return status;
  }

  /** Runs on the writer thread, after the agency's updater. */
  void restore() {
    faults.guard("writing times", writer::restore);
  }

  /** A busy writer gets one task, which takes whatever forecast is the latest by then. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own faults.
  private void onForecast() {
    heardForecast = true;
    if (queued.compareAndSet(false, true)) {
      faults.guard("writing times", () -> writerThread.execute(_ -> writeLatest()));
    }
    faults.guard("comparing with the graph", this::compareIfChanged);
  }

  private void writeLatest() {
    queued.set(false);
    if (!shadow) {
      Forecast forecast = faults.orElse("writing times", source::forecast, Forecast.empty(0));
      report = faults.orElse("writing times", () -> writer.write(forecast), report);
    }
  }

  /** Returns what the status says of the start, once riders get our times or we have given up. */
  private String awaitFirstTimes() throws InterruptedException {
    long deadline = System.nanoTime() + LONGEST_PRIMING.toNanos();
    while (!(heardForecast && source.hasHeardAllInputs()) && System.nanoTime() < deadline) {
      Thread.sleep(PRIMING_POLL);
    }
    if (System.nanoTime() >= deadline) {
      return giveUp("no forecast within " + LONGEST_PRIMING.toMinutes() + " minutes");
    }
    try {
      // OTP would publish what we write only at its next flush.
      writerThread
          .execute(
              _ -> {
                writeLatest();
                commit.run();
              })
          .get(LONGEST_PRIMING.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return giveUp("OTP did not take our times");
    }
    return source.forecast().listTrips().isEmpty()
        ? giveUp("the first answers of the realtime feeds gave no trip to forecast")
        : "ready";
  }

  private String giveUp(String reason) {
    LOG.warn("Feed {} starts on OTP's own times, and ours follow: {}", source.feedId(), reason);
    return "gave up waiting: " + reason;
  }

  private synchronized void compareIfChanged() {
    Timetable timetable = source.timetable();
    // Also once a day, since the graph's service period runs out.
    LocalDate today = timetable.dateAt(source.now());
    if (!timetable.equals(compared) || !today.equals(comparedOn)) {
      compared = timetable;
      comparedOn = today;
      GraphAgreement found =
          GraphAgreement.compare(source.feedId(), source.now(), timetable, routes, graph);
      agreement = found;
      found
          .listProblems()
          .forEach(
              problem ->
                  LOG.error("Feed {} disagrees with OTP's graph: {}", source.feedId(), problem));
    }
  }
}
