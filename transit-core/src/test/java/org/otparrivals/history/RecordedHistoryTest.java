package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.testing.TestNetwork.clock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestFeed;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;

class RecordedHistoryTest {
  private static final String VISITS =
      "service_date,trip_id_performed,scheduled_stop_sequence,stop_id,actual_arrival_time,actual_departure_time\n";

  private final TestNetwork network =
      new TestNetwork().trip("t", "A 08:00, B 08:02, C 08:04, D 08:06");
  private final DropCounts drops = new DropCounts();
  @TempDir Path folder;

  @Test
  void departureIsNotKnownBeforeItHappens() throws IOException {
    Path visits = file("v.csv", VISITS + "2026-03-03,t,2,B,2026-03-03 08:02,2026-03-03 08:05\n");
    assertThat(describe(visits), is("08:02:00 t ARRIVAL 2, 08:05:00 t DEPARTURE 2"));
  }

  @Test
  void stopsPassedInOneMinuteKeepTheirOrderWhateverTheRows() throws IOException {
    Path visits =
        file(
            "v.csv",
            VISITS + "2026-03-03,t,,C,NA,2026-03-03 08:03\n2026-03-03,t,,B,,2026-03-03 08:03\n");
    assertThat(describe(visits), is("08:03:00 t DEPARTURE 2, 08:03:00 t DEPARTURE 3"));
  }

  @Test
  void tripsPerformedNamesTheTripWhereverItComes() throws IOException {
    Path locations =
        file(
            "a.csv",
            "event_timestamp,trip_id_performed,vehicle_id,latitude,longitude\n2026-03-03T07:01:00Z,run-9,bus,50,10\n");
    Path visits = file("b.csv", VISITS + "2026-03-03,run-9,2,B,2026-03-03 08:02,\n");
    Path trips =
        file(
            "c.csv",
            "service_date,trip_id_performed,vehicle_id,trip_id_scheduled\n2026-03-03,run-9,bus,t\n");
    String expected = "08:01:00 t position, 08:02:00 t ARRIVAL_ONLY 2";
    assertThat(describe(locations, visits, trips), is(expected));
    assertThat(describe(folder), is(expected));
  }

  @Test
  void tripOfAnEarlierTimetableStillTeachesTheLinksThatRemain() throws IOException {
    Path visits =
        file(
            "v.csv",
            VISITS
                + """
                2026-03-03,old,2,B,2026-03-03 09:03,2026-03-03 09:04
                2026-03-03,old,4,D,2026-03-03 09:09,2026-03-03 09:09
                2026-03-03,old,1,A,,2026-03-03 09:00
                """);
    assertThat(describe(visits), is("09:04:00 old A to B in 180.0 s"));
  }

  @Test
  void scheduledTimesTellTheRunsOfAHeadwayTripApart() throws IOException {
    Timetable timetable =
        network.every(600, "06:00", "20:00").trip("h", "A 00:00, B 00:02").build();
    Path visits =
        file(
            "v.csv",
            """
      service_date,trip_id_performed,stop_id,schedule_departure_time,actual_arrival_time
      2026-03-03,h,B,2026-03-03 09:02,2026-03-03 09:13
      2026-03-03,h,B,2026-03-03 09:12,2026-03-03 09:14
      """);
    List<Integer> starts = new ArrayList<>();
    try (RecordedHistory history = RecordedHistory.open(List.of(visits), timetable, drops)) {
      history.read(report -> starts.add(((StopReport) report).trip().startSeconds() / 60), _ -> {});
    }
    assertThat(starts, contains(9 * 60, 9 * 60 + 10));
  }

  @Test
  void tripsPerformedGivesTheStartOfAHeadwayRun() throws IOException {
    Timetable timetable =
        network.every(600, "06:00", "20:00").trip("h", "A 00:00, B 00:02").build();
    file("v.csv", VISITS + "2026-03-03,h~2,2,B,2026-03-03 09:14,\n");
    file(
        "t.csv",
        "service_date,trip_id_performed,trip_id_scheduled,schedule_trip_start\n2026-03-03,h~2,h,2026-03-03 09:10\n");
    List<TripReference> trips = new ArrayList<>();
    try (RecordedHistory history = RecordedHistory.open(List.of(folder), timetable, drops)) {
      history.read(report -> trips.add(((StopReport) report).trip()), _ -> {});
    }
    assertThat(trips, contains(new TripReference("h", null, TestNetwork.DAY, 9 * 3600 + 600)));
  }

  @Test
  void unusableRowsAreCountedWithTheirLine() throws IOException {
    Path visits =
        file(
            "v.csv",
            VISITS
                + """
                2026-03-03,t,1,A,,
                2026-03-03,t,2,B,2026-03-03 08:05,2026-03-03 08:02
                2026-10-25,t,3,C,2026-10-25 02:30,
                """);
    assertThat(describe(visits), is(""));
    assertThat(
        drops.byReason().keySet(),
        contains("departure before its arrival", TidesTable.REPEATED_HOUR, "visit without a time"));
    assertThat(drops.byReason().get("visit without a time").example(), is(visits + ", line 2"));
  }

  @Test
  void tableOfAnotherKindIsRefusedByItsHeader() throws IOException {
    Path stops = file("stops.txt", "stop_id,stop_name\nA,Town Hall\n");
    var refusal = assertThrows(BadInputException.class, () -> describe(stops));
    assertThat(
        refusal.getMessage(),
        both(containsString("neither TIDES")).and(containsString("stop_name")));
    assertThat(
        assertThrows(BadInputException.class, () -> describe(folder)).getMessage(),
        containsString("holds no"));
  }

  @Test
  void folderOfMessagesIsReadByTheirTimestampsPastADamagedOne() throws IOException {
    Files.write(folder.resolve("10"), TestFeed.at("08:02").position("t", "bus", 900).toBytes());
    Files.write(folder.resolve("9.pb"), TestFeed.at("08:01").position("t", "bus", 300).toBytes());
    file("11.pb", "<html>Bad gateway</html>");
    assertThat(describe(folder), is("08:01:00 t position, 08:02:00 t position"));
    assertThat(drops.byReason().get("file that is no history").example(), containsString("HTML"));
  }

  @Test
  void databaseGivesReportsWhereItHasThemAndVisitsForTheOtherDays() {
    Path database = folder.resolve("history.db");
    try (HistoryStore store = HistoryStore.open(database)) {
      store.record(List.of(), List.of(visit("t", "08:03")));
      store.record(
          List.of(TestNetwork.position(at("32:01"), "t", "bus", 0, 0)),
          List.of(visit("t", "32:04")));
      store.record(
          List.of(TestNetwork.position(at("56:01"), "old", "bus", 0, 0)),
          List.of(visit("old", "56:05")));
      assertThat(
          describe(database),
          is("08:03:00 t A to B in 60.0 s, 08:01:00 t position, 08:05:00 old A to B in 60.0 s"));
    }
  }

  private StopVisit visit(String tripId, String clock) {
    long time = at(clock);
    var journey = new StopVisit.Journey(network.build().dateAt(time), tripId, 0, "1", "bus");
    return new StopVisit(
        time,
        journey,
        2,
        "B",
        time,
        time,
        time,
        time,
        new StopVisit.Approach("A", time, time - 60));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private String describe(Path... paths) {
    List<String> lines = new ArrayList<>();
    try (RecordedHistory history = RecordedHistory.open(List.of(paths), network.build(), drops)) {
      history.read(each -> lines.add(clock(each.time()) + " " + describe(each)), _ -> {});
    }
    return String.join(", ", lines);
  }

  private static String describe(Observation observation) {
    return switch (observation) {
      case PositionReport report -> report.trip().tripId() + " position";
      case StopReport report ->
          report.trip().tripId() + " " + report.event() + " " + report.stop().sequence();
      case AgencyUpdate update -> update.trip().tripId() + " update";
      case StopVisit visit ->
          "%s %s to %s in %s s"
              .formatted(
                  visit.journey().tripId(),
                  visit.approach().stopId(),
                  visit.stopId(),
                  visit.runSeconds());
    };
  }
}
