package org.otparrivals.status;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.engine.Health;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.evaluation.Verdict;
import org.otparrivals.observation.DropCounts;

/**
 * What a source that makes its own forecast has to say.
 *
 * @param bundle the bundle in use, as it describes itself
 * @param matchRate the share of the last minutes' reports that belong to a trip, from 0 to 1
 * @param verdicts over the last month, across restarts
 */
public record EngineStatus(
    @Nullable JsonNode bundle,
    double matchRate,
    Map<String, DropCounts.Count> dropped,
    String blend,
    List<Model> models,
    RecentAccuracy accuracy,
    List<Verdict> verdicts) {

  /**
   * One predictor or blend; see {@link Health.Reading}. Its share of the weights is from 0 to 1.
   */
  public record Model(
      String name,
      double share,
      double lastSeconds,
      long failures,
      long shed,
      @Nullable String problem) {
    public static Model of(String name, double share, Health.Reading health) {
      return new Model(
          name, share, health.lastSeconds(), health.failures(), health.shed(), health.problem());
    }
  }

  /** Each predictor's score on trips under way. */
  public record RecentAccuracy(Instant since, Map<String, Score> predictors) {
    public static RecentAccuracy of(long since, List<Scorecard.Row> rows) {
      Map<String, Score> predictors = new LinkedHashMap<>();
      for (Scorecard.Row row : rows) {
        if (row.slice().equals(Scorecard.UNDER_WAY)) {
          predictors.put(row.predictor(), Score.of(row.figures()));
        }
      }
      return new RecentAccuracy(Instant.ofEpochSecond(since), predictors);
    }
  }

  /** See {@link Accuracy.Figures}. */
  public record Score(
      long events,
      double maeSeconds,
      double biasSeconds,
      double answeredPercent,
      double coverage90Percent) {
    static Score of(Accuracy.Figures figures) {
      return new Score(
          figures.events(), figures.mae(), figures.bias(), figures.answered(), figures.cover90());
    }
  }
}
