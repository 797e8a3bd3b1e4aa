package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;

class EmpiricalDelaysTest {
  private final Timetable timetable =
      new TestNetwork().trip("t", "A 08:00, B 08:02, C 08:04").build();
  private final EmpiricalDelays delays = new EmpiricalDelays(timetable);
  @TempDir Path folder;

  @Test
  void percentilesAreGivenByKindOfDayWhereThereAreEnoughVisits() throws IOException {
    for (int week = 0; week < 10; week++) {
      LocalDate tuesday = TestNetwork.DAY.plusWeeks(week);
      learn(tuesday, 2, "B", 10 * (week + 1));
      learn(tuesday.plusDays(5), 2, "B", -60);
      learn(tuesday, 3, "moved", 5);
    }
    learn(TestNetwork.DAY, 1, "A", 5);

    assertThat(delays.write(folder), is(2L));
    assertThat(
        Files.readAllLines(folder.resolve("empirical_delay_trip_times.csv")),
        contains(
            "empirical_delay_service_id,trip_id,stop_id,stop_sequence,p50,p90",
            "Weekday,t,B,2,50,90",
            "Sunday,t,B,2,0,0"));
    assertThat(
        Files.readAllLines(folder.resolve("empirical_delay_calendar.csv")),
        hasItem("Sunday,2026-01-01,2026-12-31,0,0,0,0,0,0,1"));
  }

  private void learn(LocalDate date, int sequence, String stopId, int delay) {
    long due = timetable.dayStart(date);
    var journey = new StopVisit.Journey(date, "t", 0, "1", "bus");
    delays.learn(
        new StopVisit(
            due + delay, journey, sequence, stopId, due, due, Double.NaN, due + delay, null));
  }
}
