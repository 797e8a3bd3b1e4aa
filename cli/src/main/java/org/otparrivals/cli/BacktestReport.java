package org.otparrivals.cli;

import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.StringSubstitutor;
import org.otparrivals.chart.LabelMap;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.AccuracyPlots;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.PredictorGlossary;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.Durations;
import org.otparrivals.setup.Writable;

/** A backtest as one page that needs no script and no other file. */
final class BacktestReport {
  private static final List<String> COLUMNS =
      List.of("Events", "Answered %", "MAE s", "RMSE s", "Bias s", "ETA %", "Cover 90 %", "Jump s");

  private final Backtest backtest;
  private final String inputs;
  private final List<LabelMap.Point> dayTypes;

  /** The inputs are a few words on the timetable and models, as plain text. */
  BacktestReport(Backtest backtest, String inputs, List<LabelMap.Point> dayTypes) {
    this.backtest = backtest;
    this.inputs = inputs;
    this.dayTypes = dayTypes;
  }

  /** Fails now rather than after a long replay. */
  static void checkWritable(Path file) {
    if (!Writable.isFile(file)) {
      throw new BadInputException(file + ": cannot be written as a file");
    }
  }

  void write(Path file) {
    try {
      Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
      Files.createDirectories(folder);
      Files.writeString(file, toHtml());
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written: " + e, e);
    }
  }

  private String toHtml() throws IOException {
    String template =
        Resources.toString(
            Resources.getResource(BacktestReport.class, "report.html"), StandardCharsets.UTF_8);
    Map<String, String> parts =
        Map.of(
            "period",
            backtest.from() + " to " + backtest.to(),
            "inputs",
            escape(inputs),
            "headline",
            verdicts() + "<div class=\"tiles\">" + headline() + "</div>",
            "predictors",
            glossary(),
            "plots",
            plots(),
            "overall",
            table(Scorecard.Dimension.STATE, "Trips"),
            "horizons",
            table(Scorecard.Dimension.HORIZON, "Horizon"),
            "routes",
            table(Scorecard.Dimension.ROUTE, "Route"),
            "hours",
            table(Scorecard.Dimension.HOUR, "Hour"),
            "dayTypes",
            dayMap());
    return new StringSubstitutor(parts).setDisableSubstitutionInValues(true).replace(template);
  }

  private String verdicts() {
    return backtest.listVerdicts().stream()
        .map(
            verdict ->
                "<p class=\"verdict "
                    + verdict.result()
                    + "\">"
                    + escape(verdict.text())
                    + "</p>\n")
        .collect(Collectors.joining());
  }

  private String glossary() {
    return backtest.scorecard().listRows(Scorecard.Dimension.STATE).stream()
        .map(Scorecard.Row::predictor)
        .distinct()
        .map(name -> "<li><b>" + escape(name) + "</b>: " + escape(PredictorGlossary.describe(name)))
        .collect(Collectors.joining("\n"));
  }

  private String headline() {
    Scorecard scorecard = backtest.scorecard();
    Optional<Accuracy.Figures> found = scorecard.findOverall(Scorecard.FORECAST);
    if (found.isEmpty()) {
      return "<p>No forecast for a trip under way could be scored in this period.</p>";
    }
    Accuracy.Figures ours = found.get();
    double carry = scorecard.findOverall("carry").map(Accuracy.Figures::mae).orElse(Double.NaN);
    return tile(Durations.format(ours.mae()), "mean absolute error")
        + tile(
            Double.isNaN(carry) ? "-" : Durations.format(carry),
            "with the present delay carried forward")
        + tile(percent(ours.cover90()), "inside the 90% interval")
        + tile(percent(ours.etaBenchmark()), "ETA Accuracy Benchmark")
        + tile(
            percent(backtest.percentForecast()),
            String.format(Locale.ROOT, "of %,d stop visits had a forecast", backtest.visits()));
  }

  private String plots() {
    if (backtest.scorecard().findOverall(Scorecard.FORECAST).isEmpty()) {
      return "";
    }
    AccuracyPlots plots = new AccuracyPlots(backtest.scorecard()::listRows);
    return figure("Error by horizon", plots.errorBy(Scorecard.Dimension.HORIZON))
        + figure("Predictors (share answered, if not all)", plots.errorByPredictor())
        + figure("Do the intervals hold?", plots.coverageByHorizon())
        + figure("Bias by horizon", plots.biasByHorizon())
        + figure("Error by hour", plots.errorBy(Scorecard.Dimension.HOUR))
        + figure("Routes with the largest error", plots.errorOfWorstRoutes());
  }

  private String dayMap() {
    return dayTypes.isEmpty()
        ? "<p>No day types were learned. Give <code>--models</code> a bundle that was trained with"
            + " <code>--calendar</code> on a history that has rare days.</p>"
        : figure(
            "Days that lie close have like travel times",
            LabelMap.toSvg("Map of the day types", dayTypes));
  }

  private String table(Scorecard.Dimension dimension, String sliceName) {
    StringBuilder html = new StringBuilder("<table><thead><tr><th>" + sliceName + "<th>Predictor");
    COLUMNS.forEach(column -> html.append("<th>").append(column));
    html.append("<tbody>\n");
    for (Scorecard.Row row : backtest.scorecard().listRows(dimension)) {
      html.append("<tr class=\"")
          .append(row.predictor().equals(Scorecard.FORECAST) ? "ours" : "")
          .append(AccuracyPlots.isThin(row) ? " thin\">" : "\">");
      AccuracyTables.listCells(row).forEach(cell -> html.append("<td>").append(escape(cell)));
      html.append('\n');
    }
    return html.append("</table>").toString();
  }

  private static String percent(double value) {
    return AccuracyTables.figure(value) + "%";
  }

  private static String tile(String value, String meaning) {
    return "<p><strong>" + value + "</strong>" + meaning + "</p>";
  }

  private static String figure(String caption, String svg) {
    return "<figure><figcaption>" + caption + "</figcaption>" + svg + "</figure>\n";
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }
}
