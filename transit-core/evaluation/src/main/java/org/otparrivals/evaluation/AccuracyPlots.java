package org.otparrivals.evaluation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.otparrivals.chart.BarChart;
import org.otparrivals.chart.LineChart;

/** Draws a {@link Scorecard}'s rows as SVG. */
public final class AccuracyPlots {
  /** What a plot by slice shows beside the best members, if they answered. */
  private static final List<String> YARDSTICKS = List.of(Scorecard.FORECAST, "carry", "agency");

  private static final int MOST_LINES = 5;
  private static final int MOST_ROUTES = 12;
  private static final String MAE = "Mean absolute error, seconds";

  private final Function<Scorecard.Dimension, List<Scorecard.Row>> rowsBy;

  public AccuracyPlots(Function<Scorecard.Dimension, List<Scorecard.Row>> rowsBy) {
    this.rowsBy = rowsBy;
  }

  /** Whether a row has too few events to go by. Its point is drawn hollow, and its bar pale. */
  public static boolean isThin(Scorecard.Row row) {
    return row.figures().events() < Verdict.FEWEST_EVENTS;
  }

  public String errorByPredictor() {
    return BarChart.toSvg(
        MAE,
        listOverall().stream()
            .map(row -> new BarChart.Bar(nameWithShare(row), row.figures().mae(), isForecast(row)))
            .toList());
  }

  public String errorOfWorstRoutes() {
    return BarChart.toSvg(
        MAE,
        rowsBy.apply(Scorecard.Dimension.ROUTE).stream()
            .filter(AccuracyPlots::isForecast)
            .sorted(Comparator.comparingDouble(row -> -row.figures().mae()))
            .limit(MOST_ROUTES)
            .map(row -> new BarChart.Bar(row.slice(), row.figures().mae(), !isThin(row)))
            .toList());
  }

  public String errorBy(Scorecard.Dimension dimension) {
    return lines(MAE, dimension, listPlotted(), Accuracy.Figures::mae).toSvg();
  }

  /** The forecast beside what riders would get without it. */
  public String errorAgainstYardsticks() {
    List<String> predictors = listPlotted().stream().filter(YARDSTICKS::contains).toList();
    return lines(MAE, Scorecard.Dimension.HORIZON, predictors, Accuracy.Figures::mae).toSvg();
  }

  public String biasByHorizon() {
    return lines(
            "Actual minus predicted, seconds",
            Scorecard.Dimension.HORIZON,
            listPlotted(),
            Accuracy.Figures::bias)
        .toSvg();
  }

  public String coverageByHorizon() {
    return lines(
            "Arrivals inside the 90% interval, percent",
            Scorecard.Dimension.HORIZON, List.of(Scorecard.FORECAST), Accuracy.Figures::cover90)
        .reference(90)
        .toSvg();
  }

  private LineChart lines(
      String valueName,
      Scorecard.Dimension dimension,
      List<String> predictors,
      ToDoubleFunction<Accuracy.Figures> figure) {
    List<Scorecard.Row> rows = rowsBy.apply(dimension);
    List<String> slices = rows.stream().map(Scorecard.Row::slice).distinct().toList();
    LineChart chart =
        new LineChart(
            valueName,
            dimension == Scorecard.Dimension.HORIZON
                ? "minutes ahead, by the forecast"
                : "hour of the forecast",
            slices.stream().map(slice -> slice.replaceFirst(" min$|:00$", "")).toList());
    for (String predictor : predictors) {
      double[] values = new double[slices.size()];
      Arrays.fill(values, Double.NaN);
      BitSet thin = new BitSet();
      for (Scorecard.Row row : rows) {
        if (row.predictor().equals(predictor)) {
          int slice = slices.indexOf(row.slice());
          values[slice] = figure.applyAsDouble(row.figures());
          thin.set(slice, isThin(row));
        }
      }
      chart.line(predictor, values).thin(predictor, thin);
    }
    return chart;
  }

  private List<String> listPlotted() {
    List<String> best = listOverall().stream().map(Scorecard.Row::predictor).toList();
    return Stream.concat(YARDSTICKS.stream().filter(best::contains), best.stream())
        .distinct()
        .limit(MOST_LINES)
        .toList();
  }

  private List<Scorecard.Row> listOverall() {
    return rowsBy.apply(Scorecard.Dimension.STATE).stream()
        .filter(row -> row.slice().equals(Scorecard.UNDER_WAY))
        .sorted(Comparator.comparingDouble(row -> row.figures().mae()))
        .toList();
  }

  /** A predictor that answers only the easy events must not pass for the best. */
  private static String nameWithShare(Scorecard.Row row) {
    long answered = Math.round(row.figures().answered());
    return row.predictor() + (answered < 99 ? " (" + answered + "%)" : "");
  }

  private static boolean isForecast(Scorecard.Row row) {
    return row.predictor().equals(Scorecard.FORECAST);
  }
}
