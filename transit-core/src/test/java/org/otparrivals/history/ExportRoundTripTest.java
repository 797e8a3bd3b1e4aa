package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.otparrivals.input.CsvFile;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TrackerSettings;

/** Whatever the history holds, an export of it reads back the same. */
@Tag("slow")
class ExportRoundTripTest {
  private static final List<String> AWKWARD_IDS =
      List.of(
          "bus", "=1+1", "@a", "+7", "-1-1", "-12", "'=x", "'s", "NA", "007", "a,\"b\"", "a\nb",
          "a;b", "#1", "Bø 電車", "=\"1\"");
  private static final Timetable TIMETABLE =
      new TestNetwork()
          .route("=R")
          .trip("t", "A 08:00, B 08:02-08:03, C 08:06")
          .trip("t~2", "A 09:00, B 09:02, C 09:06, A 09:12")
          .trip("@night", "C 23:58, B 24:02, A 24:06")
          .route("NA")
          .every(600, "10:00", "12:00")
          .trip("often", "D 10:00, E 10:02, F 10:04")
          .build();

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reportsComeBackTheSame(int seed) {
    Random random = new Random(seed);
    List<Observation> reports = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      reports.add(drawReport(random, TestNetwork.at("08:00") + 1000L * i));
    }
    export(reports, List.of());
    assertThat(read("vehicle_locations.csv"), is(reports));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void visitsComeBackTheSameUnderUniqueKeys(int seed) throws IOException {
    List<StopVisit> visits = drawVisits(new Random(seed));
    export(List.of(), visits);

    assertThat(track(read("stop_visits.csv")), containsInAnyOrder(visits.toArray()));
    assertThat(
        track(read("stop_visits.csv", "trips_performed.csv")),
        containsInAnyOrder(visits.toArray()));
    Set<List<String>> keys = new HashSet<>();
    List<String> key = List.of("service_date", "trip_id_performed", "trip_stop_sequence");
    CsvFile.read(
        folder.resolve("stop_visits.csv"),
        key,
        row -> keys.add(key.stream().map(row::getText).toList()));
    assertThat(keys.size(), is(visits.size()));

    try (var observed = new StopVisitsWriter(folder.resolve("observed.csv"))) {
      visits.forEach(observed::write);
      observed.finish();
    }
    assertThat(
        Files.readString(folder.resolve("observed.csv")),
        is(Files.readString(folder.resolve("stop_visits.csv"))));
  }

  private static Observation drawReport(Random random, long time) {
    String tripId = random.nextBoolean() ? null : pick(random, List.of("often", "@night", "-gone"));
    // Reading gives a fixed trip of the timetable its start, so here it has one.
    boolean starts = random.nextBoolean() || "@night".equals(tripId);
    var trip =
        new TripReference(
            tripId,
            random.nextBoolean() ? null : pick(random, AWKWARD_IDS),
            random.nextBoolean() ? null : TestNetwork.DAY,
            starts ? random.nextInt(100_000) : TripReference.NO_START,
            random.nextInt(3) - 1);
    String vehicle = random.nextInt(5) == 0 ? "" : pick(random, AWKWARD_IDS);
    if (random.nextInt(4) == 0) {
      int sequence = random.nextInt(4) - 1;
      var stop =
          new StopReference(
              sequence, sequence >= 0 && random.nextBoolean() ? null : pick(random, AWKWARD_IDS));
      var status =
          pick(random, List.of(StopReport.Event.STOPPED_AT, StopReport.Event.IN_TRANSIT_TO));
      return new StopReport(time, trip, vehicle, stop, status);
    }
    return new PositionReport(
        time,
        trip,
        vehicle,
        random.nextFloat(-90, 90),
        random.nextDouble(-180, 180) * (random.nextBoolean() ? 1 : 1e-6),
        random.nextBoolean() ? Double.NaN : random.nextFloat(360));
  }

  /** Up to three vehicles on each run of three days. */
  private static List<StopVisit> drawVisits(Random random) {
    List<StopVisit> visits = new ArrayList<>();
    int vehicles = 0;
    for (int day = 0; day < 3; day++) {
      for (Trip trip : TIMETABLE.listTrips()) {
        for (int count = random.nextInt(4); count > 0; count--) {
          int start =
              trip.startSeconds() + (trip.headways().isEmpty() ? 0 : 600 * random.nextInt(9));
          TripRun run = TIMETABLE.run(trip, TestNetwork.DAY.plusDays(day), start);
          drive(run, AWKWARD_IDS.get(vehicles++ % AWKWARD_IDS.size()), random, visits);
        }
      }
    }
    visits.sort(Comparator.comparingLong(StopVisit::time));
    return visits;
  }

  private static void drive(TripRun run, String vehicle, Random random, List<StopVisit> visits) {
    var journey =
        new StopVisit.Journey(
            run.serviceDate(),
            run.trip().id(),
            run.startSeconds(),
            run.pattern().route().id(),
            vehicle);
    StopVisit.Approach approach = null;
    long time = run.scheduledStart() + random.nextInt(120);
    for (int stop = 0; stop < run.stopCount(); stop++) {
      boolean last = stop == run.stopCount() - 1;
      double arrival = stop == 0 ? Double.NaN : time;
      time += last ? 0 : random.nextInt(30);
      String stopId = run.pattern().stops().get(stop).id();
      visits.add(
          new StopVisit(
              time,
              journey,
              stop + 1,
              stopId,
              run.scheduledArrival(stop),
              run.scheduledDeparture(stop),
              arrival,
              last ? Double.NaN : time,
              approach,
              random.nextBoolean()));
      approach = new StopVisit.Approach(stopId, run.scheduledDeparture(stop), time);
      time += 60 + random.nextInt(200);
    }
  }

  private void export(List<Observation> reports, List<StopVisit> visits) {
    try (HistoryStore store = HistoryStore.open(folder.resolve("history.db"))) {
      store.record(reports, visits);
      var tides = new TidesExport(store, TIMETABLE, LocalDate.EPOCH, LocalDate.of(2099, 1, 1));
      tides.writeVisits(
          folder.resolve("stop_visits.csv"), folder.resolve("trips_performed.csv"), _ -> {});
      tides.writeLocations(folder.resolve("vehicle_locations.csv"));
    }
  }

  private List<Observation> read(String... tables) {
    List<Observation> read = new ArrayList<>();
    List<Path> files = List.of(tables).stream().map(folder::resolve).toList();
    try (var history = RecordedHistory.open(files, TIMETABLE, new DropCounts())) {
      history.read(read::add, _ -> {});
    }
    return read;
  }

  private static List<StopVisit> track(List<Observation> reports) {
    List<StopVisit> visits = new ArrayList<>();
    reports.forEach(
        new Tracker(TIMETABLE, TrackerSettings.DEFAULT, new DropCounts(), visits::add)::observe);
    return visits;
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
