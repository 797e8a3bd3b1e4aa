package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/**
 * Trains on the thinnest history that agencies keep: some departures of each trip, in whole
 * minutes.
 */
@Tag("slow")
class TrainCommandTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withHours(6, 14).build();
  private static final LocalDate TEST_DAY = CITY.firstDate().plusDays(4);

  @TempDir private static Path folder;
  private static CommandResult trained;

  @BeforeAll
  static void train() throws IOException {
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    List<String> rows =
        new ArrayList<>(
            List.of(
                "service_date,trip_id_performed,scheduled_stop_sequence,actual_departure_time"));
    CITY.visits(CITY.firstDate(), TEST_DAY)
        .read(
            observation -> {
              StopVisit visit = (StopVisit) observation;
              if (Math.floorMod(visit.journey().tripId().hashCode() + visit.stopSequence(), 5)
                  < 3) {
                rows.add(
                    visit.journey().serviceDate()
                        + ","
                        + visit.journey().tripId()
                        + ","
                        + visit.stopSequence()
                        + ","
                        + Instant.ofEpochSecond((long) visit.left())
                            .truncatedTo(ChronoUnit.MINUTES));
              }
            },
            _ -> {});
    Files.write(folder.resolve("departures.csv"), rows);
    trained =
        arrivals(
            "train --out @models --until "
                + TEST_DAY.minusDays(1)
                + " --models-only edu,nsatp-swin --seed 4 --set edu.steps=30 --set edu.linksAhead=8 --set nsatp-swin.steps=10 --set nsatp-swin.batch=32");
  }

  private static CommandResult arrivals(String line) {
    return CommandResult.of(folder, line + " --gtfs @gtfs.zip --history @departures.csv");
  }

  private static CommandResult backtest(LocalDate day, String options) {
    return arrivals("backtest --from " + day + " --to " + day + " " + options);
  }

  private static void assertRefused(CommandResult result, String cause) {
    assertThat(result.exit(), is(2));
    assertThat(result.err().lines().toList(), contains(containsString(cause)));
  }

  @Test
  void sparseDeparturesTrainTheNamedModelsWithTheGivenSettings() {
    assertThat(trained.err(), trained.exit(), is(0));
    Manifest manifest = Bundle.open(folder.resolve("models")).manifest();
    assertThat(manifest.listModelNames(), contains("edu", "nsatp-swin"));
    assertThat(manifest.data().sources(), contains("gtfs.zip", "departures.csv"));
    assertThat(manifest.models().getFirst().training().seed(), is(4L));
    assertThat(manifest.models().getLast().training().steps(), is(10));
    assertThat(trained.out(), containsString("validationMaeSeconds"));
  }

  @Test
  void onlyLoadsJustThatModel() {
    CommandResult result = backtest(TEST_DAY, "--models @models --only edu");
    assertThat(result.out(), both(containsString(" edu ")).and(not(containsString("nsatp-swin"))));
    assertThat(result.err(), not(containsString("Warning")));
  }

  @Test
  void scoringDaysThatTheModelsSawIsWarnedOf() {
    assertThat(
        backtest(CITY.firstDate(), "--models @models --only carry").err(),
        containsString("the models learned from days up to"));
  }

  @Test
  void aPredictorThatIsNotThereIsRefusedWithThoseThatAre() {
    assertRefused(backtest(TEST_DAY, "--models @models --only edx"), "edu, nsatp-swin, mean, ewma");
    assertRefused(backtest(TEST_DAY, "--models @models --only edb"), "not in the bundle");
    assertRefused(backtest(TEST_DAY, "--only edb"), "needs --models");
    assertRefused(backtest(TEST_DAY, "--models @nowhere"), "not a bundle");
  }

  @Test
  void badTrainingOptionsAreRefusedInOneLineAndLeaveNoFolder() {
    assertRefused(arrivals("train --out @other --models-only edx"), "known: edb");
    assertRefused(
        arrivals("train --out @other --models-only edb --set edu.steps=1"),
        "a model being trained: edb");
    assertRefused(arrivals("train --out @other --until 2001-01-01"), "no stop visit");
    assertRefused(arrivals("train --out @departures.csv"), "not a folder");
    assertThat(Files.exists(folder.resolve("other")), is(false));
  }
}
