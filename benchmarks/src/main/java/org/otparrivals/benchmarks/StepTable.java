package org.otparrivals.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvFile;
import org.otparrivals.steps.StepWindow;

/** One of the thesis's files: a row for each 15-minute step, a column for each link. */
@SuppressWarnings("ArrayRecordComponent")
record StepTable(List<LocalDateTime> times, double[][] values) {
  private static final String TIME = "time";

  /** Reads {@code LINE_15min_PART.csv}, plain or gzip. */
  static StepTable read(Path directory, String line, String part) {
    Path plain = directory.resolve(line + "_15min_" + part + ".csv");
    Path file = Files.exists(plain) ? plain : Path.of(plain + ".gz");
    List<String> links =
        CsvFile.readHeader(file).stream().filter(name -> !name.equals(TIME)).toList();
    if (Set.copyOf(links).size() < links.size()) {
      throw new BadInputException(file + ", line 1: two columns have the same name");
    }
    List<LocalDateTime> times = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    CsvFile.read(
        file,
        List.of(TIME),
        row -> {
          times.add(
              LocalDateTime.ofEpochSecond(row.getTime(TIME, ZoneOffset.UTC), 0, ZoneOffset.UTC));
          rows.add(links.stream().mapToDouble(row::findNumber).toArray());
        });
    if (rows.size() <= StepWindow.STEPS_BEHIND + StepWindow.STEPS_AHEAD) {
      throw new BadInputException(file + ": " + rows.size() + " rows are too few for one window");
    }
    return new StepTable(times, rows.toArray(double[][]::new));
  }

  int rowCount() {
    return values.length;
  }

  int linkCount() {
    return values[0].length;
  }

  /** A cell that is empty counts as 0: in a normalised table, as the mean. */
  double at(int row, int link) {
    return Double.isNaN(values[row][link]) ? 0 : values[row][link];
  }
}
