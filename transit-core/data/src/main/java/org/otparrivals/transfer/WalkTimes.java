package org.otparrivals.transfer;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.timetable.Link;

/** Measured walks between pairs of stops, as {@code arrivals walk-times} writes them. */
public final class WalkTimes {
  public static final WalkTimes NONE = new WalkTimes(Map.of());

  private static final String FROM = "from_stop_id";
  private static final String TO = "to_stop_id";
  private static final String MEDIAN = "median_seconds";
  private static final String SPREAD = "log_spread";

  private final Map<Link, Walk> walks;

  private WalkTimes(Map<Link, Walk> walks) {
    this.walks = walks;
  }

  public static WalkTimes read(Path file) {
    Map<Link, Walk> walks = new HashMap<>();
    CsvFile.read(
        file,
        List.of(FROM, TO, MEDIAN),
        row -> {
          double median = row.getNumber(MEDIAN);
          double spread = row.findText(SPREAD) == null ? Walk.USUAL_SPREAD : row.getNumber(SPREAD);
          if (!(median >= 0 && median <= 3600)) {
            throw row.problem(MEDIAN + " must be from 0 to 3600");
          }
          if (!(spread >= 0 && spread <= 2)) {
            throw row.problem(SPREAD + " must be from 0 to 2");
          }
          Link pair = new Link(row.getText(FROM), row.getText(TO));
          if (walks.put(pair, Walk.about(median, spread)) != null) {
            throw row.problem("this pair of stops is listed twice");
          }
        });
    return new WalkTimes(walks);
  }

  public static void write(Path file, Map<Link, WalkMixture> fits) {
    List<String> header =
        List.of(FROM, TO, MEDIAN, SPREAD, "direct_share", "stopping_median_seconds", "walks");
    try (CsvOutput output = new CsvOutput(file, header)) {
      fits.forEach(
          (pair, fit) ->
              output.write(
                  List.of(
                      pair.fromStopId(),
                      pair.toStopId(),
                      format("%.1f", fit.direct().medianSeconds()),
                      format("%.3f", fit.direct().logSpread()),
                      format("%.3f", fit.directShare()),
                      fit.directShare() == 1 ? "" : format("%.1f", fit.stopping().medianSeconds()),
                      Integer.toString(fit.walks()))));
      output.finish();
    }
  }

  /** The walk of those who go straight from one stop to the other. */
  public Optional<Walk> find(String fromStopId, String toStopId) {
    return Optional.ofNullable(walks.get(new Link(fromStopId, toStopId)));
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
