package org.otparrivals.live;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.function.ObjDoubleConsumer;
import org.otparrivals.evaluation.Scorecard;

/** Shows a source's status as Micrometer meters, so that the two can never disagree. */
final class SourceMetrics implements AutoCloseable {
  private record Name(String name, Tags tags) {}

  private record Reading(Meter meter, AtomicReference<Double> value) {}

  private final MeterRegistry registry;
  private final Tags feed;
  private final Map<Name, Reading> readings = new HashMap<>();

  SourceMetrics(MeterRegistry registry, String feedId) {
    this.registry = registry;
    feed = Tags.of("feed", feedId);
  }

  synchronized void update(JsonNode status) {
    Set<Name> gone = new HashSet<>(readings.keySet());
    ObjDoubleConsumer<Name> set =
        (name, value) -> {
          gone.remove(name);
          readings.computeIfAbsent(name, this::register).value().set(value);
        };
    listValues(status).forEach(set::accept);
    gone.forEach(name -> registry.remove(Objects.requireNonNull(readings.remove(name)).meter()));
  }

  @Override
  public synchronized void close() {
    readings.values().forEach(reading -> registry.remove(reading.meter()));
    readings.clear();
  }

  private static Map<Name, Double> listValues(JsonNode status) {
    Map<Name, Double> values = new HashMap<>();
    put(values, "feed.age.seconds", status.path("ageSeconds"));
    put(values, "match.rate", status.path("matchRate"));
    put(values, "vehicles", status.path("vehicles"));
    put(values, "trips", status.path("trips"));
    put(values, "cycle.seconds", status.at("/cycles/lastSeconds"));
    put(values, "cycles.total", status.at("/cycles/count"));
    put(values, "cycle.overruns.total", status.at("/cycles/overruns"));
    put(values, "withdrawals.total", status.path("withdrawals"));
    put(values, "history.lost.visits.total", status.at("/history/lostVisits"));
    values.put(new Name("problems", Tags.empty()), (double) status.path("problems").size());
    values.put(
        new Name("withdrawn", Tags.empty()),
        status.path("state").asText().equals(BackgroundSource.FORECASTING) ? 0.0 : 1.0);
    for (var each : status.path("endpoints").properties()) {
      put(
          values,
          "poll.failures.total",
          each.getValue().path("failures"),
          "endpoint",
          each.getKey());
    }
    for (var each : status.path("dropped").properties()) {
      put(values, "dropped.total", each.getValue().path("count"), "reason", each.getKey());
    }
    for (JsonNode model : status.path("models")) {
      String name = model.path("name").asText();
      put(values, "fallbacks.total", model.path("failures"), "model", name, "cause", "failed");
      put(values, "fallbacks.total", model.path("shed"), "model", name, "cause", "shed");
    }
    JsonNode accuracy = status.at("/accuracy/predictors");
    for (var each : accuracy.properties()) {
      put(values, "error.seconds", each.getValue().path("maeSeconds"), "predictor", each.getKey());
    }
    put(values, "coverage.percent", accuracy.path(Scorecard.FORECAST).path("coverage90Percent"));
    return values;
  }

  private static void put(Map<Name, Double> values, String name, JsonNode value, String... tags) {
    if (value.isNumber()) {
      values.put(new Name(name, Tags.of(tags)), value.asDouble());
    }
  }

  private Reading register(Name name) {
    AtomicReference<Double> value = new AtomicReference<>(0.0);
    String full = "arrivals." + name.name();
    Tags tags = feed.and(name.tags());
    Meter meter =
        full.endsWith(".total")
            ? FunctionCounter.builder(full.replace(".total", ""), value, AtomicReference::get)
                .tags(tags)
                .register(registry)
            : Gauge.builder(full, value, AtomicReference::get).tags(tags).register(registry);
    return new Reading(meter, value);
  }
}
