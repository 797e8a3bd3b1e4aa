package org.otparrivals.benchmarks;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.CsvFile;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.replay.Replay;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How many of the true stop visits the tracker finds, from three kinds of feed. */
@Command(
    name = "tracking",
    description =
        "Compares the tracker's stop visits with reference times: from positions, from the same without trip and route ids, and from simulated TripUpdates.")
final class TrackingBench implements Runnable {
  /** A visit of the same vehicle and stop within this time is the same visit. */
  private static final int SAME_VISIT_SECONDS = 120;

  private static final int POLL_SECONDS = 30;

  private record Call(LocalDate date, String tripId, int sequence) {
    static Call of(StopVisit visit) {
      return new Call(
          visit.journey().serviceDate(), visit.journey().tripId(), visit.stopSequence());
    }
  }

  private record Timed(Call call, double time) {}

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedCity city = new RecordedCity();

  @Option(
      names = "--reference",
      paramLabel = "CSV",
      required = true,
      description = "The true visits: service_date, trip_id, stop_sequence, arrival.")
  private Path reference = Path.of("");

  @Override
  public void run() {
    Timetable timetable = city.loadTimetable();
    List<Timed> truth = readReference(timetable);
    try (RecordedHistory history = city.open(timetable)) {
      List<StopVisit> named = observe(timetable, history);
      compare("With trip ids", truth, named);
      LocalDate day = city.from(timetable);
      List<PositionReport> positions = new ArrayList<>();
      history.read(
          each -> {
            if (each instanceof PositionReport report && day.equals(report.trip().serviceDate())) {
              positions.add(report);
            }
          },
          _ -> {});
      compareWithoutIds(
          timetable,
          truth.stream().filter(visit -> visit.call().date().equals(day)).toList(),
          positions);
    }
    SimulatedCity simulated = CityPlan.small().build();
    LocalDate date = simulated.firstDate();
    compare(
        "Simulated TripUpdates without past stops",
        simulated.listDrivenTrips(date).stream()
            .flatMap(trip -> trip.listVisits().stream())
            .map(visit -> new Timed(Call.of(visit), visit.reached()))
            .toList(),
        observe(simulated.timetable(), simulated.tripUpdates(date, date, POLL_SECONDS)));
  }

  private void compare(String title, List<Timed> truth, List<StopVisit> visits) {
    Map<Call, Double> seen =
        visits.stream()
            .collect(Collectors.toMap(Call::of, StopVisit::reached, (first, _) -> first));
    double[] errors =
        truth.stream()
            .filter(visit -> seen.containsKey(visit.call()))
            .mapToDouble(
                visit ->
                    Math.abs(
                        Math.rint(Objects.requireNonNull(seen.get(visit.call())))
                            - Math.rint(visit.time())))
            .sorted()
            .toArray();
    out()
        .printf(
            Locale.ROOT,
            "%s: %.2f%% of %d visits, median error %.0f s%n",
            title,
            100.0 * errors.length / truth.size(),
            truth.size(),
            errors.length == 0 ? Double.NaN : errors[errors.length / 2]);
  }

  /** The trip that each position really had says whether a visit is on the right route. */
  private void compareWithoutIds(
      Timetable timetable, List<Timed> truth, List<PositionReport> positions) {
    var blank = new TripReference(null, null, null, TripReference.NO_START);
    List<StopVisit> visits =
        observe(
            timetable,
            (observations, _) ->
                positions.forEach(
                    p ->
                        observations.accept(
                            new PositionReport(
                                p.time(),
                                blank,
                                p.vehicleId(),
                                p.latitude(),
                                p.longitude(),
                                p.headingDegrees()))));
    Map<String, List<PositionReport>> byVehicle =
        positions.stream().collect(Collectors.groupingBy(PositionReport::vehicleId));
    List<StopVisit> onRoute = new ArrayList<>();
    int onTrip = 0;
    for (StopVisit visit : visits) {
      Trip given = timetable.findTrip(visit.journey().tripId()).orElseThrow();
      Trip real =
          findRealTrip(
              timetable, byVehicle.getOrDefault(visit.journey().vehicleId(), List.of()), visit);
      if (real != null
          && real.pattern().route().equals(given.pattern().route())
          && real.directionId() == given.directionId()) {
        onRoute.add(visit);
        onTrip += real.equals(given) ? 1 : 0;
      }
    }
    long found = countFound(timetable, truth, positions, onRoute);
    out()
        .printf(
            Locale.ROOT,
            "Without trip and route ids, %s: %.1f%% of %d visits; of the %d given, %.1f%% on the right route and direction, %.1f%% on the right trip%n",
            city.from(timetable),
            100.0 * found / truth.size(),
            truth.size(),
            visits.size(),
            100.0 * onRoute.size() / visits.size(),
            100.0 * onTrip / visits.size());
  }

  private static long countFound(
      Timetable timetable,
      List<Timed> truth,
      List<PositionReport> positions,
      List<StopVisit> onRoute) {
    Map<String, List<StopVisit>> byStop =
        onRoute.stream()
            .collect(
                Collectors.groupingBy(visit -> visit.journey().vehicleId() + " " + visit.stopId()));
    Map<String, String> vehicleOfTrip =
        positions.stream()
            .collect(
                Collectors.toMap(
                    p -> String.valueOf(p.trip().tripId()),
                    PositionReport::vehicleId,
                    (first, _) -> first));
    return truth.stream()
        .filter(
            wanted -> {
              Trip trip = timetable.findTrip(wanted.call().tripId()).orElseThrow();
              String stopId =
                  trip.pattern().stops().get(trip.indexOfSequence(wanted.call().sequence())).id();
              return byStop
                  .getOrDefault(vehicleOfTrip.get(trip.id()) + " " + stopId, List.of())
                  .stream()
                  .anyMatch(
                      visit -> Math.abs(visit.reached() - wanted.time()) <= SAME_VISIT_SECONDS);
            })
        .count();
  }

  private static @Nullable Trip findRealTrip(
      Timetable timetable, List<PositionReport> ofVehicle, StopVisit visit) {
    return ofVehicle.stream()
        .min(Comparator.comparingDouble(report -> Math.abs(report.time() - visit.reached())))
        .flatMap(report -> Optional.ofNullable(report.trip().tripId()))
        .flatMap(timetable::findTrip)
        .orElse(null);
  }

  private static List<StopVisit> observe(Timetable timetable, ObservationSource history) {
    Engine engine =
        new Engine(timetable, DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    List<StopVisit> visits = new ArrayList<>();
    engine.onVisit(visits::add);
    Replay replay = new Replay(engine);
    replay.every(engine.settings().scoringSeconds(), engine::settle);
    replay.run(history, Long.MAX_VALUE, _ -> {});
    return visits;
  }

  private List<Timed> readReference(Timetable timetable) {
    List<Timed> truth = new ArrayList<>();
    CsvFile.read(
        reference,
        List.of("service_date", "trip_id", "stop_sequence", "arrival"),
        row ->
            truth.add(
                new Timed(
                    new Call(
                        row.getDate("service_date"),
                        row.getText("trip_id"),
                        row.getInteger("stop_sequence")),
                    row.findTime("arrival", timetable.zone()))));
    return truth;
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
