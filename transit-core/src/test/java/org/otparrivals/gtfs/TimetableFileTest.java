package org.otparrivals.gtfs;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Route;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

class TimetableFileTest {
  @TempDir Path folder;

  @Test
  void anAwkwardTimetableComesBackWhole() throws IOException {
    Stop platform =
        new Stop(
            "NO:Quay:1",
            "Øst, \"the\" square",
            0.0001,
            10,
            Set.of("NO:Place:1", "NO:Quay:1", "NO:Quay:2"));
    Stop plain = new Stop("B", "B", 0.0001, 10.01);
    Shape bent = new Shape(new double[] {0.0001, 0.002, 0.0001}, new double[] {10, 10.005, 10.01});
    Pattern out = new Pattern(new Route("r", "1, fast", 2), List.of(platform, plain), bent);
    Pattern back = new Pattern(out.route(), List.of(plain, platform), null);
    Timetable timetable =
        new Timetable(
            TestNetwork.ZONE,
            List.of(
                new Trip("night", out, "s", "block 1", times(86_000, 90_000), List.of(), 1, null),
                new Trip("never", back, "none", null, times(100, 300), List.of()),
                new Trip(
                    "often",
                    back,
                    "s",
                    null,
                    times(0, 600),
                    List.of(new Headway(3600, 7200, 300, true)))),
            Map.of("s", Set.of(TestNetwork.DAY, TestNetwork.DAY.plusDays(9))),
            List.of(
                new TransferRule("B", "B", null, null, "night", "never", 4, 0),
                new TransferRule("NO:Quay:1", "B", "r", null, null, null, 2, 90)));
    Path file = folder.resolve("feed/timetable.zip");
    TimetableFile.write(timetable, file);
    List<String> warnings = new ArrayList<>();
    assertThat(describe(GtfsLoader.load(file, warnings::add)), is(describe(timetable)));
    assertThat(warnings, is(empty()));
  }

  private static StopTimes times(int start, int end) {
    return new StopTimes(
        new int[] {0, 7},
        new int[] {start, end},
        new int[] {start + 30, end},
        new boolean[] {true, false});
  }

  private static List<Object> describe(Timetable timetable) {
    List<Object> parts =
        new ArrayList<>(List.of(timetable.zone(), Set.copyOf(timetable.listTransferRules())));
    for (Trip trip : timetable.listTrips()) {
      Pattern pattern = trip.pattern();
      StopTimes times = trip.times();
      parts.add(
          Arrays.asList(
              trip.id(),
              trip.blockId(),
              trip.directionId(),
              trip.headways(),
              pattern.route(),
              pattern.stops(),
              pattern.hasSurveyedShape(),
              Math.round(pattern.stopMeters(1)),
              Arrays.deepToString(
                  new Object[] {
                    times.sequences(), times.arrivals(), times.departures(), times.timepoints()
                  }),
              timetable.listServiceDates().stream()
                  .filter(date -> timetable.runsOn(trip, date))
                  .toList()));
    }
    return parts;
  }
}
