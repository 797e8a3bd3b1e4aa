package org.otparrivals.benchmarks;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@Tag("slow")
class HolidaysBenchTest {
  private static final LocalDate FIRST = LocalDate.of(2025, 3, 3);
  private static final LocalDate TESTED = FIRST.plusDays(44);
  private static final List<LocalDate> HOLIDAYS =
      Stream.of(2, 4, 8, 10, 44).map(FIRST::plusDays).toList();

  /** A run takes 1,800 s on a workday, 1,500 s at the weekend and 1,200 s on a holiday. */
  @Test
  void holidaysKnownOnlyFromImportedTimesReachThePublishedForecast(@TempDir Path folder)
      throws IOException {
    var calendar = new StringBuilder("start_date,end_date,label,kind\n");
    HOLIDAYS.forEach(day -> calendar.append(day + ",,Feast,holiday\n"));
    Files.writeString(folder.resolve("calendar.csv"), calendar);
    var times = new StringBuilder("timestamp,link,seconds\n");
    for (LocalDate day : FIRST.datesUntil(TESTED.plusDays(1)).toList()) {
      int seconds = HOLIDAYS.contains(day) ? 1200 : day.getDayOfWeek().getValue() > 5 ? 1500 : 1800;
      for (int run = 0; run < 60; run++) {
        times.append(
            day.atTime(10, 0, 1).plusMinutes(5L * run) + ",line-" + run % 3 + "," + seconds + "\n");
      }
    }
    Files.writeString(folder.resolve("link_times.csv"), times);

    var out = new StringWriter();
    int exit =
        new CommandLine(new HolidaysBench())
            .setOut(new PrintWriter(out))
            .execute(
                folder.toString(), "--periods=" + TESTED, "--published", "--models-only=calendar");

    assertThat(exit, is(0));
    JsonNode rmse = new ObjectMapper().readTree(out.toString().lines().toList().getLast());
    assertThat(rmse.at("/simple_rule/0").asDouble(), closeTo(300, 0.1));
    assertThat(rmse.at("/published/0").asDouble(), lessThan(150.0));
    assertThat(
        rmse.at("/published/0").asDouble(),
        lessThan(0.5 * rmse.at("/published_without_calendar/0").asDouble()));
  }
}
