package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.transfer.Walk;
import org.otparrivals.transfer.WalkTimes;

class WalkTimesCommandTest {
  private static final String HEADER = "token_id,event_timestamp,fare_action,vehicle_id,stop_id";

  @TempDir Path directory;
  private final SimulatedCity city = CityPlan.tiny().withTransferWalk(80).build();
  private final StringWriter printed = new StringWriter();

  @Test
  void plantedWalksAreRecoveredAndNoCardIdIsKept() throws IOException {
    List<DrivenTrip> trips =
        city.listDrivenTrips(city.firstDate()).stream()
            .filter(trip -> trip.run().trip().id().startsWith("r1-out"))
            .toList();
    String alighting = trips.getFirst().run().pattern().stops().get(3).id();
    String gate = city.timetable().listTripsOfRoute("r2").getFirst().pattern().stops().get(3).id();
    SplittableRandom random = new SplittableRandom(1);
    List<String> taps = new ArrayList<>(List.of(HEADER));
    for (int rider = 0; rider < 1200; rider++) {
      DrivenTrip trip = trips.get(rider % trips.size());
      double walk =
          100 * Math.exp(0.2 * random.nextGaussian())
              + (rider % 10 < 3 ? 120 + 400 * random.nextDouble() : 0);
      taps.add(
          "card-%d,%d,Transfer entrance,,%s"
              .formatted(rider, Math.round(trip.arrivals()[3] + walk), gate));
      taps.add(
          "card-%d,%d,Enter,%s,"
              .formatted(rider, Math.round(trip.departures()[1] - 5), trip.vehicleId()));
    }

    assertThat(printed.toString(), run(taps), is(0));
    String written = Files.readString(directory.resolve("walks.csv"));
    Walk walk = WalkTimes.read(directory.resolve("walks.csv")).find(alighting, gate).orElseThrow();
    assertThat(walk.medianSeconds(), closeTo(100, 3));
    assertThat(walk.logSpread(), closeTo(0.2, 0.02));
    assertThat(written + printed, not(containsString("card-")));
  }

  @Test
  void tapsThatGiveNoWalkAreRefusedAndNothingIsWritten() throws IOException {
    assertThat(run(List.of(HEADER, "card-1,1740985200,Enter,bus,")), is(2));
    assertThat(printed.toString(), containsString("taps.csv: no pair of stops has 30 walks"));
    assertThat(Files.exists(directory.resolve("walks.csv")), is(false));
  }

  private int run(List<String> taps) throws IOException {
    city.writeGtfs(directory.resolve("gtfs.zip"));
    city.writeStopVisits(directory.resolve("visits.csv"), city.firstDate(), city.firstDate());
    Files.write(directory.resolve("taps.csv"), taps);
    String[] arguments =
        Stream.of(
                "walk-times",
                "--gtfs",
                "gtfs.zip",
                "--history",
                "visits.csv",
                "--taps",
                "taps.csv",
                "--out",
                "walks.csv")
            .map(word -> word.contains(".") ? directory.resolve(word).toString() : word)
            .toArray(String[]::new);
    PrintWriter both = new PrintWriter(printed, true);
    return ArrivalsCommand.commandLine().setOut(both).setErr(both).execute(arguments);
  }
}
