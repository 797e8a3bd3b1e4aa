package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.Health;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.DropCounts;

/** Writes an engine's part of the status. A figure with nothing to measure is null. */
final class EngineStatus {
  private EngineStatus() {}

  static void describe(FeedEngine feed, ObjectNode status) {
    Engine engine = feed.engine();
    put(status, "matchRate", feed.matchRate());
    describe(engine.drops(), status);
    status.put("blend", engine.blendName());
    ArrayNode models = status.putArray("models");
    engine.health().forEach((name, health) -> describe(name, health, feed.insight(), models));
    ObjectNode accuracy = status.putObject("accuracy");
    accuracy.put("since", Instant.ofEpochSecond(feed.insight().scoredSince()).toString());
    ObjectNode predictors = accuracy.putObject("predictors");
    for (Scorecard.Row row : feed.insight().accuracy()) {
      if (row.slice().equals(Scorecard.UNDER_WAY)) {
        describe(row.figures(), predictors.putObject(row.predictor()));
      }
    }
  }

  static void describe(DropCounts drops, ObjectNode status) {
    ObjectNode dropped = status.putObject("dropped");
    drops
        .byReason()
        .forEach(
            (reason, count) ->
                dropped
                    .putObject(reason)
                    .put("count", count.count())
                    .put("example", count.example()));
  }

  private static void describe(
      String name, Health.Reading health, Insight insight, ArrayNode list) {
    ObjectNode model = list.addObject().put("name", name);
    put(model, "share", insight.shares().getOrDefault(name, Double.NaN));
    put(model, "lastSeconds", health.lastSeconds());
    model.put("failures", health.failures()).put("shed", health.shed());
    model.put("problem", health.problem());
  }

  private static void describe(Accuracy.Figures figures, ObjectNode node) {
    node.put("events", figures.events());
    put(node, "maeSeconds", figures.mae());
    put(node, "biasSeconds", figures.bias());
    put(node, "answeredPercent", figures.answered());
    put(node, "coverage90Percent", figures.cover90());
  }

  static void put(ObjectNode node, String name, double value) {
    if (Double.isFinite(value)) {
      node.put(name, Math.round(value * 1000) / 1000.0);
    } else {
      node.putNull(name);
    }
  }
}
