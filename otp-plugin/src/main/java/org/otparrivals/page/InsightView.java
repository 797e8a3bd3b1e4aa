package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.Stream;
import org.otparrivals.chart.LabelMap;
import org.otparrivals.day.DayType;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.AccuracyPlots;
import org.otparrivals.evaluation.PredictorGlossary;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.live.Insight;
import org.otparrivals.live.LoadedBundle;

/** The plots of live accuracy and of the day types. One with nothing to show is left out. */
final class InsightView {
  private InsightView() {}

  static ObjectNode toJson(ForecastSource source) {
    Insight insight = source.insight();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (!insight.accuracyByHorizon().isEmpty()) {
      AccuracyPlots plots =
          new AccuracyPlots(
              dimension ->
                  dimension == Scorecard.Dimension.HORIZON
                      ? insight.accuracyByHorizon()
                      : insight.accuracy());
      json.put("errorChart", plots.errorAgainstYardsticks());
    }
    ObjectNode glossary = json.putObject("glossary");
    Stream.concat(
            insight.accuracy().stream().map(Scorecard.Row::predictor),
            Stream.of("ewma", "mean", "online", EngineSettings.STACKING, EngineSettings.FORECASTER))
        .forEach(name -> glossary.put(name, PredictorGlossary.describe(name)));
    DayType today = insight.dayTypes().of(source.timetable().dateAt(source.now()));
    json.putObject("today").put("label", today.label()).put("kind", today.kind());
    LoadedBundle bundle = insight.bundle();
    if (bundle != null && !bundle.mapDayTypes().isEmpty()) {
      json.put("dayTypeChart", LabelMap.toSvg("Map of the day types", bundle.mapDayTypes()));
    }
    return json;
  }
}
