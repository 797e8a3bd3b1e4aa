package org.otparrivals.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.otparrivals.evaluation.Accuracy;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;

/** Prints a backtest's figures as text. */
final class AccuracyTables {
  private static final String ROW = "%-12s %-16s %9s %9s %7s %7s %7s %6s %8s %7s%n";

  private AccuracyTables() {}

  static void print(Backtest backtest, List<Scorecard.Dimension> slices, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%d stop visits, %s%% of them with a forecast%n",
        backtest.visits(),
        figure(backtest.percentForecast()));
    for (Scorecard.Dimension dimension :
        Stream.concat(Stream.of(Scorecard.Dimension.STATE), slices.stream()).distinct().toList()) {
      out.println();
      out.printf(
          ROW,
          dimension.name().toLowerCase(Locale.ROOT),
          "predictor",
          "events",
          "answered%",
          "MAE s",
          "RMSE s",
          "bias s",
          "ETA%",
          "cover90%",
          "jump s");
      for (Scorecard.Row row : backtest.scorecard().listRows(dimension)) {
        out.printf(ROW, listCells(row).toArray());
      }
    }
    out.flush();
  }

  static List<String> listCells(Scorecard.Row row) {
    Accuracy.Figures f = row.figures();
    return List.of(
        row.slice(),
        row.predictor(),
        Long.toString(f.events()),
        figure(f.answered()),
        figure(f.mae()),
        figure(f.rmse()),
        figure(f.bias()),
        figure(f.etaBenchmark()),
        figure(f.cover90()),
        figure(f.jump()));
  }

  static String figure(double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.1f", value);
  }
}
