package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;

class HistoryStoreTest {
  private static final LocalDate DAY = LocalDate.of(2026, 3, 2);
  private static final long NOON = noon(DAY);
  static final List<Observation> REPORTS =
      List.of(
          new PositionReport(NOON, TripReference.of("t1", DAY), "bus", 43.65, -79.38, Double.NaN),
          new PositionReport(NOON + 1, new TripReference(null, "Ø", null, 600), "", 1, 2, 90.5),
          new StopReport(
              NOON + 2,
              TripReference.of("t1", DAY),
              "bus",
              new StopReference(3, null),
              StopReport.Event.DEPARTURE),
          new AgencyUpdate(
              NOON + 3,
              TripReference.of("t2", null),
              "bus",
              false,
              List.of(
                  new Call(new StopReference(-1, "A"), true, EventTime.ABSENT, EventTime.ABSENT),
                  new Call(
                      new StopReference(2, "B"),
                      false,
                      new EventTime(NOON + 60.0, Double.NaN),
                      new EventTime(Double.NaN, -30)))));

  @TempDir Path folder;

  @Test
  void whatWasRecordedIsReadBackAfterReopening() {
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(REPORTS, List.of(visit(DAY)));
    }
    try (HistoryStore store = HistoryStore.openReadOnly(file())) {
      assertThat(reports(store), is(REPORTS));
      assertThat(visits(store), contains(visit(DAY)));
    }
  }

  @Test
  void visitToldAgainAfterARestartIsStoredOnce() {
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(List.of(), List.of(visit(DAY)));
      store.record(List.of(), List.of(visit(DAY)));
      assertThat(visits(store), hasSize(1));
    }
  }

  @Test
  void filesOfAKilledWriterHoldEveryFinishedCycle() throws IOException {
    Path copy = folder.resolve("copy.db");
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(REPORTS, List.of(visit(DAY)));
      Files.copy(file(), copy);
      Files.copy(Path.of(file() + "-wal"), Path.of(copy + "-wal"));
    }
    try (HistoryStore store = HistoryStore.open(copy)) {
      assertThat(visits(store), contains(visit(DAY)));
    }
  }

  @Test
  void failedCycleLeavesNothingAndCanBeRepeated() throws SQLException {
    try (HistoryStore store = HistoryStore.open(file())) {
      execute(
          "CREATE TRIGGER t BEFORE INSERT ON stop_visits BEGIN SELECT RAISE(FAIL, 'full'); END");
      assertThrows(HistoryException.class, () -> store.record(REPORTS, List.of(visit(DAY))));
      assertThat(reports(store), is(empty()));

      execute("DROP TRIGGER t");
      store.record(REPORTS, List.of(visit(DAY)));
      assertThat(reports(store), is(REPORTS));
    }
  }

  @Test
  void pruningDropsOldReportsAndVisitsButSparesRareDays() {
    LocalDate holiday = DAY.minusDays(60);
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(REPORTS, List.of(visit(holiday), visit(DAY.minusDays(59)), visit(DAY)));

      store.prune(new Retention(30, 70, 7), DAY.plusDays(7), ZoneOffset.UTC, holiday::equals);
      assertThat(store.listServiceDates(), contains(holiday, DAY));
      assertThat(reports(store), is(REPORTS));

      store.prune(new Retention(30, 70, 7), DAY.plusDays(8), ZoneOffset.UTC, holiday::equals);
      assertThat(reports(store), is(empty()));

      store.prune(new Retention(30, 70, 7), DAY.plusDays(11), ZoneOffset.UTC, holiday::equals);
      assertThat(store.listServiceDates(), contains(DAY));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-2 -1 0, 0, 0",
    "-2 -1 0, 400, 1",
    "-2 -1 0 400, 400, 1",
    "-2 -1 0 399 400, 400, 1",
    "-2 -1 0 200 400, 400, 1",
    "-2 -1 0 398 399 400, 400, 400",
    "-2 -1 0 400, 1, 1",
    "-5 -4 0, 1, 1"
  })
  void clockIsTrustedOnlyAsFarAsTheRecordedDaysGo(String recorded, int clock, int trusted) {
    try (HistoryStore store = HistoryStore.open(file())) {
      for (String day : recorded.split(" ", -1)) {
        store.record(List.of(), List.of(visit(DAY.plusDays(Integer.parseInt(day)))));
      }
      assertThat(
          store.findTrustedDate(DAY.plusDays(clock), ZoneOffset.UTC), is(DAY.plusDays(trusted)));
    }
  }

  @Test
  void oneNightDeletesAtMostAWeek() {
    try (HistoryStore store = HistoryStore.open(file())) {
      for (LocalDate date : DAY.minusDays(30).datesUntil(DAY).toList()) {
        var position = new PositionReport(noon(date), TripReference.of("t", date), "bus", 1, 2, 3);
        store.record(List.of(position), List.of(visit(date)));
      }
      store.prune(new Retention(1, 1, 1), DAY, ZoneOffset.UTC, _ -> false);
      assertThat(store.listServiceDates().getFirst(), is(DAY.minusDays(23)));
      assertThat(reports(store), hasSize(23));
    }
  }

  @Test
  void reportsOfAHolidayAndOfAVacationsFirstTwoWeeksAreKeptAsLongAsTheirVisits() {
    LocalDate holiday = DAY.minusDays(60);
    LocalDate vacation = DAY.minusDays(50);
    Predicate<LocalDate> isRare = day -> day.equals(holiday) || !day.isBefore(vacation);
    try (HistoryStore store = HistoryStore.open(file())) {
      for (int age : new int[] {61, 60, 59, 37, 36}) {
        LocalDate date = DAY.minusDays(age);
        var position = new PositionReport(noon(date), TripReference.of("t", date), "bus", 1, 2, 3);
        store.record(List.of(position), List.of());
      }
      store.prune(new Retention(30, 70, 7), DAY, ZoneOffset.UTC, isRare);
      assertThat(
          reports(store).stream().map(Observation::time).toList(),
          contains(noon(holiday), noon(vacation.plusDays(13))));

      store.prune(new Retention(30, 70, 7), DAY.plusDays(11), ZoneOffset.UTC, isRare);
      assertThat(reports(store), hasSize(1));
    }
  }

  @Test
  void reportsOfOverlappingCyclesComeBackInTimeOrder() {
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(List.of(REPORTS.get(3), REPORTS.get(1)), List.of());
      store.record(List.of(REPORTS.get(2), REPORTS.get(0)), List.of());
      assertThat(reports(store), is(REPORTS));
    }
  }

  @Test
  void sampleOfEachFormatIsRead() throws SQLException, IOException {
    for (int version = 1; version <= HistorySchema.VERSION; version++) {
      restoreSample(version);
      try (HistoryStore store = HistoryStore.open(file())) {
        assertThat(reports(store), is(REPORTS));
        assertThat(visits(store), contains(visit(DAY)));
      }
    }
  }

  @Test
  void formatOneIsReadWholeAndLeftUnchangedByAReader() throws SQLException, IOException {
    restoreSample(1);
    byte[] before = Files.readAllBytes(file());
    try (HistoryStore store = HistoryStore.openReadOnly(file())) {
      assertThat(reports(store), is(REPORTS));
      assertThat(visits(store), contains(visit(DAY)));
    }
    assertThat(Files.readAllBytes(file()), is(before));
  }

  @Test
  void formatOneIsUpgradedByAWriterAndThenHoldsWhatFormatTwoAdds()
      throws SQLException, IOException {
    restoreSample(1);
    var directed = new TripReference(null, "r", DAY, 600, 1);
    var stop = new StopReference(3, "C");
    var inferred =
        new StopVisit(
            NOON + 90,
            visit(DAY).journey(),
            3,
            "C",
            NOON,
            NOON,
            NOON + 80.0,
            NOON + 85.0,
            null,
            true);
    List<Observation> added =
        List.of(
            new StopReport(NOON + 10, directed, "bus", stop, StopReport.Event.IN_TRANSIT_TO),
            new StopReport(NOON + 20, directed, "bus", stop, StopReport.Event.DEPARTURE, true),
            inferred);
    try (HistoryStore store = HistoryStore.open(file())) {
      store.record(added, List.of(inferred));
    }
    try (HistoryStore store = HistoryStore.open(file())) {
      assertThat(reports(store), is(Stream.concat(REPORTS.stream(), added.stream()).toList()));
      assertThat(visits(store), contains(visit(DAY), inferred));
    }
  }

  @Test
  void newerFormatIsRefusedByName() throws SQLException {
    HistoryStore.open(file()).close();
    execute("PRAGMA user_version = 99");
    var refusal = assertThrows(BadInputException.class, () -> HistoryStore.open(file()));
    assertThat(refusal.getMessage(), containsString("history format 99 is newer"));
  }

  @Test
  void anotherProgramsDatabaseIsRefusedAndLeftAsItWas() throws SQLException, IOException {
    execute("CREATE TABLE invoices (id)");
    byte[] before = Files.readAllBytes(file());
    var refusal = assertThrows(BadInputException.class, () -> HistoryStore.open(file()));
    assertThat(refusal.getMessage(), containsString("not a history database"));
    assertThat(Files.readAllBytes(file()), is(before));
  }

  private void restoreSample(int version) throws SQLException, IOException {
    Files.deleteIfExists(file());
    try (InputStream dump = getClass().getResourceAsStream("history-" + version + ".sql")) {
      execute(new String(dump.readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  private Path file() {
    return folder.resolve("history ?#%20.db");
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file().toUri());
        Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  private static long noon(LocalDate date) {
    return date.atTime(LocalTime.NOON).toEpochSecond(ZoneOffset.UTC);
  }

  static StopVisit visit(LocalDate date) {
    long noon = noon(date);
    return new StopVisit(
        noon + 40,
        new StopVisit.Journey(date, "t1", 43_000, "r", "bus"),
        2,
        "B",
        noon,
        noon + 10,
        noon + 12.25,
        Double.NaN,
        new StopVisit.Approach("A", noon - 200, noon - 190.5));
  }

  private static List<Observation> reports(HistoryStore store) {
    List<Observation> read = new ArrayList<>();
    store.readReports(0, Long.MAX_VALUE, read::add);
    return read;
  }

  private static List<StopVisit> visits(HistoryStore store) {
    List<StopVisit> read = new ArrayList<>();
    store.readVisits(0, Long.MAX_VALUE, read::add);
    return read;
  }
}
