package org.otparrivals.status;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.otparrivals.coverage.Coverage;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.PollStatus;

/** Shows a {@link FeedStatus} as Micrometer meters. A figure that is NaN has no meter. */
public final class StatusMetrics implements AutoCloseable {
  private record Name(String name, Tags tags, boolean isCounter) {}

  private record Reading(Meter meter, AtomicReference<Double> value) {}

  private final MeterRegistry registry;
  private final Tags feed;
  private final Map<Name, Reading> readings = new HashMap<>();
  private final Set<Name> outdated = new HashSet<>();

  public StatusMetrics(MeterRegistry registry, String feedId) {
    this.registry = registry;
    feed = Tags.of("feed", feedId);
  }

  public synchronized void update(FeedStatus status) {
    outdated.addAll(readings.keySet());
    gauge("problems", status.problems().size());
    gauge("feed.age.seconds", status.ageSeconds());
    gauge("vehicles", status.vehicles());
    gauge("trips", status.trips());
    gauge("withdrawn", status.state() == SourceState.FORECASTING ? 0 : 1);
    counter("withdrawals", status.withdrawals());
    if (status.coverage() != null) {
      showCoverage(status.coverage());
    }
    switch (status.details()) {
      case SourceDetails.Live live -> showLive(live);
      case SourceDetails.Replay replay -> showEngine(replay.engine());
      case SourceDetails.Follow follow -> {
        follow.endpoints().forEach((name, server) -> showEndpoint(name, server.poll()));
        showDropped(follow.dropped());
      }
      case null -> {}
    }
    outdated.forEach(
        name -> registry.remove(Objects.requireNonNull(readings.remove(name)).meter()));
    outdated.clear();
  }

  @Override
  public synchronized void close() {
    readings.values().forEach(reading -> registry.remove(reading.meter()));
    readings.clear();
  }

  private void showCoverage(Coverage coverage) {
    gauge("trips.due", coverage.due());
    gauge("trips.tracked", coverage.tracked());
    gauge("trips.missing", coverage.missing());
    gauge("trips.cancelled", coverage.cancelled());
    gauge("routes.silent", coverage.silentRoutes());
    for (Coverage.OfRoute route : coverage.routes()) {
      gauge("route.trips.due", route.due(), "route", route.routeId());
      gauge("route.trips.tracked", route.tracked(), "route", route.routeId());
    }
  }

  private void showLive(SourceDetails.Live live) {
    showEngine(live.engine());
    live.endpoints().forEach(this::showEndpoint);
    gauge("cycle.seconds", live.cycles().lastSeconds());
    counter("cycles", live.cycles().count());
    counter("cycle.overruns", live.cycles().overruns());
    if (live.history() != null) {
      counter("history.lost.visits", live.history().lostVisits());
    }
  }

  private void showEngine(EngineStatus engine) {
    gauge("match.rate", engine.matchRate());
    showDropped(engine.dropped());
    for (EngineStatus.Model model : engine.models()) {
      counter("fallbacks", model.failures(), "model", model.name(), "cause", "failed");
      counter("fallbacks", model.shed(), "model", model.name(), "cause", "shed");
    }
    Map<String, EngineStatus.Score> scores = engine.accuracy().predictors();
    scores.forEach((name, score) -> gauge("error.seconds", score.maeSeconds(), "predictor", name));
    EngineStatus.Score ours = scores.get(Scorecard.FORECAST);
    if (ours != null) {
      gauge("coverage.percent", ours.coverage90Percent());
    }
  }

  private void showEndpoint(String name, PollStatus poll) {
    counter("poll.failures", poll.failures(), "endpoint", name);
  }

  private void showDropped(Map<String, DropCounts.Count> dropped) {
    dropped.forEach((reason, count) -> counter("dropped", count.count(), "reason", reason));
  }

  private void gauge(String name, Number value, String... tags) {
    set(new Name(name, Tags.of(tags), false), value.doubleValue());
  }

  private void counter(String name, long value, String... tags) {
    set(new Name(name, Tags.of(tags), true), (double) value);
  }

  private void set(Name name, double value) {
    if (Double.isFinite(value)) {
      outdated.remove(name);
      readings.computeIfAbsent(name, this::register).value().set(StatusJson.round(value));
    }
  }

  private Reading register(Name name) {
    AtomicReference<Double> value = new AtomicReference<>(0.0);
    String full = "arrivals." + name.name();
    Tags tags = feed.and(name.tags());
    Meter meter =
        name.isCounter()
            ? FunctionCounter.builder(full, value, AtomicReference::get)
                .tags(tags)
                .register(registry)
            : Gauge.builder(full, value, AtomicReference::get).tags(tags).register(registry);
    return new Reading(meter, value);
  }
}
