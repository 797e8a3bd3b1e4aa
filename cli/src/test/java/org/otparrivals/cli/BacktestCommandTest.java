package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.input.CsvFile;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;

/** From simulated positions through {@code observe}, {@code train} and {@code backtest}. */
@Tag("slow")
class BacktestCommandTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withHours(9, 15).build();
  private static final LocalDate DAY = CITY.firstDate().plusDays(3);
  private static final long NOON = CITY.timetable().dayStart(DAY) + 12 * 3600;
  private static final String QUESTIONS = "asked_at,service_date,trip_id,stop_sequence";

  @TempDir private static Path folder;

  @BeforeAll
  static void train() throws IOException {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    CITY.writeVehicleLocations(folder.resolve("whole.csv"), CITY.firstDate(), DAY);
    List<String> lines = Files.readAllLines(folder.resolve("whole.csv"));
    int column = List.of(lines.getFirst().split(",")).indexOf("event_timestamp");
    Stream<String> morning =
        lines.stream()
            .skip(1)
            .filter(line -> Instant.parse(line.split(",")[column]).getEpochSecond() < NOON);
    Files.write(
        folder.resolve("morning.csv"),
        Stream.concat(Stream.of(lines.getFirst()), morning).toList());
    CommandResult trained =
        arrivals(
            "train --history @whole.csv --out @models --until "
                + DAY.minusDays(1)
                + " --models-only arrivalnet-cnn,stacking --set arrivalnet-cnn.steps=20 --set stacking.steps=100");
    assertThat(trained.err(), trained.exit(), is(0));
    assertThat(Bundle.open(folder.resolve("models")).manifest().models(), hasSize(2));
  }

  private static CommandResult arrivals(String line) {
    return CommandResult.of(folder, line + " --gtfs @gtfs.zip");
  }

  private static CommandResult backtest(String options) {
    return arrivals("backtest --models @models --from " + DAY + " --to " + DAY + " " + options);
  }

  /**
   * Every few minutes, the last stop of each trip that starts within half an hour or is under way.
   */
  private static List<String> questions(long from, long until) {
    List<String> rows = new ArrayList<>();
    for (long time = from; time < until; time += 170) {
      for (DrivenTrip trip : CITY.listDrivenTrips(DAY)) {
        int last = trip.run().stopCount() - 1;
        if (trip.run().scheduledStart() < time + 1800 && trip.arrivals()[last] > time) {
          rows.add(
              time
                  + ","
                  + DAY
                  + ","
                  + trip.run().trip().id()
                  + ","
                  + trip.run().trip().times().sequences()[last]);
        }
      }
    }
    return rows;
  }

  private static List<String> answers(String history, List<String> questions) throws IOException {
    Files.write(
        folder.resolve("q.csv"), Stream.concat(Stream.of(QUESTIONS), questions.stream()).toList());
    CommandResult result = backtest("--history @" + history + " --ask @q.csv --answers @a.csv");
    assertThat(result.err(), result.exit(), is(0));
    return Files.readAllLines(folder.resolve("a.csv")).stream().skip(1).toList();
  }

  @Test
  void cuttingTheHistoryAtNoonChangesOnlyAnswersAskedAfterNoon() throws IOException {
    List<String> before = questions(NOON - 3 * 3600, NOON);
    List<String> all =
        Stream.concat(before.stream(), questions(NOON + 600, NOON + 1200).stream()).toList();
    List<String> whole = answers("whole.csv", all);
    List<String> cut = answers("morning.csv", all);
    assertThat(whole, everyItem(matchesPattern(".*(,\\d{10}){4}")));
    assertThat(cut.subList(0, before.size()), is(whole.subList(0, before.size())));
    assertThat(cut, not(whole));
  }

  @Test
  void anAnswerDoesNotDependOnWhatElseIsAsked() throws IOException {
    List<String> all = questions(NOON - 3600, NOON);
    assertThat(
        answers("whole.csv", List.of(all.getLast())),
        contains(answers("whole.csv", all).getLast()));
  }

  @Test
  void anUnknownTripIsLeftUnansweredAndNamed() throws IOException {
    assertThat(
        answers("whole.csv", List.of(NOON + "," + DAY + ",\"no, such\",1")),
        contains(NOON + "," + DAY + ",\"no, such\",1,,,,"));
    assertThat(
        backtest("--history @whole.csv --ask @q.csv --answers @a.csv").err(),
        containsString("line 2: the GTFS has no such trip"));
  }

  @Test
  void aLongerWalkMakesATransferLessLikely() throws IOException {
    String transfer = NOON + "," + DAY + ",r1-out-1200,4,r1-out-1210,4,";
    Files.write(
        folder.resolve("t.csv"),
        List.of(
            "asked_at,service_date,from_trip_id,from_stop_sequence,to_trip_id,to_stop_sequence,walk_seconds",
            transfer + 0,
            transfer + 620,
            transfer + 1500));
    assertThat(
        backtest("--history @whole.csv --ask-transfers @t.csv --transfer-answers @p.csv").exit(),
        is(0));
    List<Double> chances =
        Files.readAllLines(folder.resolve("p.csv")).stream()
            .skip(1)
            .map(row -> Double.valueOf(row.split(",")[7]))
            .toList();
    assertThat(chances, contains(closeTo(1, 0.05), closeTo(0.5, 0.4), closeTo(0, 0.05)));
  }

  @Test
  void questionsWithoutAPlaceForAnswersAreBadUsage() {
    assertThat(
        backtest("--history @whole.csv --ask @q.csv"),
        is(new CommandResult(2, "", "--ask and --answers go together\n")));
  }

  @Test
  void observeNamesTheLikelyCauseWhenMostPositionsAreUnusable() throws IOException {
    String csv = Files.readString(folder.resolve("morning.csv"));
    Files.writeString(
        folder.resolve("swapped.csv"),
        csv.replaceFirst("latitude,longitude", "longitude,latitude"));
    CommandResult result = arrivals("observe --history @swapped.csv --out @none.csv");
    assertThat(
        result.err(), containsString("Likely cause: the feed gives the longitude as the latitude"));
    assertThat(result.exit(), not(0));
  }

  @Test
  void observeFindsTheTrueArrivals() {
    assertThat(arrivals("observe --history @whole.csv --out @visits.csv").exit(), is(0));
    Map<String, Double> found = new HashMap<>();
    CsvFile.read(
        folder.resolve("visits.csv"),
        List.of(),
        row ->
            found.put(
                row.getText("service_date")
                    + row.getText("trip_id_performed")
                    + row.getText("stop_id"),
                row.findTime("actual_arrival_time", CITY.timetable().zone())));
    List<Double> errors = new ArrayList<>();
    for (DrivenTrip trip : CITY.listDrivenTrips(DAY)) {
      for (int stop = 1; stop < trip.run().stopCount(); stop++) {
        String key = DAY + trip.run().trip().id() + trip.run().pattern().stops().get(stop).id();
        errors.add(Math.abs(found.getOrDefault(key, 0.0) - trip.arrivals()[stop]));
      }
    }
    Collections.sort(errors);
    assertThat(errors.get(errors.size() / 2), lessThan(5.0));
    assertThat(errors.get(errors.size() * 99 / 100), lessThan(20.0));
  }
}
