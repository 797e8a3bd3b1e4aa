package org.otparrivals.hours;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.input.BadInputException;

class PlainLinkTimesTest {
  @TempDir Path directory;

  private LinkHours read(String rows) throws IOException {
    Path file =
        Files.writeString(directory.resolve("times.csv"), "timestamp,link,seconds\n" + rows);
    LinkHours hours = new LinkHours();
    PlainLinkTimes.read(file, ZoneId.of("Europe/Copenhagen"), row -> row.addTo(hours));
    return hours;
  }

  @Test
  void oneOClockAfterNewYearsEveBelongsToTheEve() throws IOException {
    LinkHours hours = read("2026-01-01 01:00:00,a:b,60\n2026-01-01T00:30:00Z,a:b,71\n");
    assertThat(hours.listDays(), contains(LocalDate.of(2025, 12, 31)));
    assertThat(hours.matrix("a:b").meanSeconds(0, 1), is(65.5));
  }

  @Test
  void rowsInAnyOrderLandOnTheirDays() throws IOException {
    LinkHours hours =
        read(
            "2026-03-05 08:00:00,a,50\n2026-03-02 08:10:00,b,20\n2026-03-04 08:00:00,a,30\n"
                + "2026-03-04 08:05:00,a,\n");
    LinkMatrix link = hours.matrix("a");
    assertThat(
        List.of(link.meanSeconds(0, 8), link.meanSeconds(1, 8), link.meanSeconds(2, 8)),
        contains(Double.NaN, 30.0, 50.0));
    assertThat(link.coverage(), is(2 / 72.0));
  }

  @Test
  void negativeTimeIsReportedWithItsLine() {
    assertThat(
        assertThrows(BadInputException.class, () -> read("2026-03-05 08:00:00,a,-5\n"))
            .getMessage(),
        containsString("times.csv, line 2: seconds"));
  }
}
