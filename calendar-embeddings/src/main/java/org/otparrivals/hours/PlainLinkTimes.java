package org.otparrivals.hours;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import org.otparrivals.day.ServiceDay;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvFile;

/** Reads {@code timestamp,link,seconds}: link times that an agency's own system has worked out. */
public final class PlainLinkTimes {
  private static final List<String> COLUMNS = List.of("timestamp", "link", "seconds");

  /** One vehicle on one link, entered at a local time. */
  public record Row(LocalDateTime time, String link, double seconds) {
    public void addTo(LinkHours hours) {
      hours.add(link, serviceDate(time), time.toLocalTime().toSecondOfDay(), seconds);
    }
  }

  private PlainLinkTimes() {}

  public static LocalDate serviceDate(LocalDateTime time) {
    return ServiceDay.of(time);
  }

  /** Tells such a file from other history by its header. */
  public static boolean isSuchFile(Path file) {
    try {
      return Files.isRegularFile(file) && CsvFile.readHeader(file).containsAll(COLUMNS);
    } catch (BadInputException _) {
      // Not CSV at all: the reader of other history either knows it or says what is wrong.
      return false;
    }
  }

  /** Rows may be in any order. One without seconds is a time that was not measured. */
  public static void read(Path file, ZoneId zone, Consumer<Row> rows) {
    CsvFile.read(
        file,
        COLUMNS,
        row -> {
          Instant time = Instant.ofEpochSecond(row.getTime("timestamp", zone));
          double seconds = row.findNumber("seconds");
          if (seconds < 0 || seconds > Duration.ofDays(1).toSeconds()) {
            throw row.problem("seconds is not a link's travel time: " + row.getText("seconds"));
          }
          if (!Double.isNaN(seconds)) {
            rows.accept(new Row(LocalDateTime.ofInstant(time, zone), row.getText("link"), seconds));
          }
        });
  }
}
