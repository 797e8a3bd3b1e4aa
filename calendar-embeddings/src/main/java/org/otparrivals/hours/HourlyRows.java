package org.otparrivals.hours;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.otparrivals.input.CsvOutput;

/** Writes hourly link times as a file that {@link PlainLinkTimes} reads back to the same hours. */
public final class HourlyRows {
  private HourlyRows() {}

  /** Each vehicle gets its hour's mean, so the rows repeat and compress well. */
  public static void write(LinkHours hours, Path file) {
    List<LocalDate> days = hours.listDays();
    try (var output = new CsvOutput(file, List.of("timestamp", "link", "seconds"))) {
      for (String link : hours.listLinks()) {
        LinkMatrix matrix = hours.matrix(link);
        for (int day = 0; day < days.size(); day++) {
          for (int hour = 0; hour < LinkHours.HOURS; hour++) {
            int vehicles = matrix.vehicles(day, hour);
            long left = Math.round(vehicles * matrix.meanSeconds(day, hour));
            String time = vehicles == 0 ? "" : middleOf(days.get(day), hour) + ":00";
            for (; vehicles > 0; vehicles--) {
              output.write(List.of(time, link, Long.toString(left / vehicles)));
              left -= left / vehicles;
            }
          }
        }
      }
      output.finish();
    }
  }

  private static LocalDateTime middleOf(LocalDate serviceDate, int hour) {
    LocalDateTime time = serviceDate.atTime(hour, 30);
    return PlainLinkTimes.serviceDate(time).equals(serviceDate) ? time : time.plusDays(1);
  }
}
