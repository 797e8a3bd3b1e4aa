package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.plugin.times.SavedGraph;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

/**
 * The timetable that real OTP builds from an awkward GTFS, beside our own reading of that file. A
 * second feed lends it consolidated stops.
 */
class GraphTimetableTest {
  @TempDir static Path directory;
  private static SavedGraph graph;
  private static Timetable fromFile;

  @BeforeAll
  static void build() throws IOException {
    Path gtfs = directory.resolve("gtfs");
    Junctions.writeGtfs(gtfs);
    Junctions.writeGtfs(directory.resolve("other"));
    append("gtfs/calendar.txt", "expired,1,1,1,1,1,1,1,20200101,20200601");
    append("gtfs/trips.txt", "1,blanks,,daily\n1,old,,expired\n1,exact,,daily\n1,zone,,daily");
    append(
        "gtfs/stop_times.txt",
        """
        blanks,1,A,09:00:00,09:00:00
        blanks,2,B,,
        blanks,5,X,,
        blanks,7,Z,09:30:01,09:31:00
        old,1,A,09:00:00,09:00:00
        old,2,B,09:05:00,09:05:00
        exact,1,A,10:00:00,10:00:00
        exact,2,E,10:15:00,10:15:00
        zone,1,A,11:00:00,11:00:00
        zone,2,,,,Z1,11:00:00,11:30:00
        zone,3,B,11:30:00,11:30:00""");
    Path calls = gtfs.resolve("stop_times.txt");
    Files.writeString(
        calls,
        Files.readString(calls)
            .replaceFirst(
                "\\R",
                ",location_group_id,start_pickup_drop_off_window,end_pickup_drop_off_window\n"));
    Files.writeString(
        gtfs.resolve("location_groups.txt"), "location_group_id,location_group_name\nZ1,Zone\n");
    Files.writeString(
        gtfs.resolve("location_group_stops.txt"), "location_group_id,stop_id\nZ1,X\n");
    Files.writeString(
        gtfs.resolve("frequencies.txt"),
        """
        trip_id,start_time,end_time,headway_secs,exact_times
        shuttle,08:00:00,09:00:00,600,0
        exact,10:00:00,12:00:00,900,1
        """);
    Files.writeString(
        directory.resolve("groups.csv"),
        "stop_group_id,feed_id,stop_id,is_primary\n1,other,Y,1\n1,city,B,0\n2,city,WX,1\n2,city,WX',0\n");
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { transitServiceStart: "2026-01-01", transitServiceEnd: "2027-01-01",
           stopConsolidationFile: "groups.csv",
          transitFeeds: [ { type: "gtfs", feedId: "city", source: "gtfs" },
                          { type: "gtfs", feedId: "other", source: "other" } ] }
        """);
    OTPMain.main(new String[] {"--build", "--save", directory.toString()});
    graph = SavedGraph.read(directory.resolve("graph.obj"));
    fromFile = GtfsLoader.load(gtfs);
  }

  @Test
  void tripsHaveTheFilesStopsTimesBlocksAndHeadways() {
    Timetable fromGraph = graph.readTimetable("city");
    assertThat(fromGraph.zone(), is(fromFile.zone()));
    for (Trip trip : fromFile.listTrips()) {
      // One has expired, and the other starts at a stop that its own feed has merged away.
      if (!Set.of("old", "walk-out").contains(trip.id())) {
        assertThat(describe(fromGraph.findTrip(trip.id()).orElseThrow()), is(describe(trip)));
      }
    }
    assertThat(
        fromGraph.findTrip("walk-out").orElseThrow().pattern().stops().getFirst().stationStopIds(),
        hasItem("WX'"));
  }

  @Test
  void timedTransfersComeFromTheGraph() {
    assertThat(listTimed(fromFile).size(), greaterThan(1));
    assertThat(listTimed(graph.readTimetable("city")), is(listTimed(fromFile)));
  }

  @Test
  void expiredFlexibleAndConsolidatedTripsAreNoDisagreement() {
    assertThat(graph.listDifferences("city", fromFile, at("08:00")), is(empty()));
    assertThat(
        graph.listDifferences("city", graph.readTimetable("city"), at("08:00")), is(empty()));
  }

  @Test
  void aTripThatRunsAndIsMissingOnEitherSideIsOne() {
    assertThat(
        graph.listDifferences("city", fromFile.onlyRoutes(Set.of("1")), at("08:00")),
        contains(containsString("only in the graph")));
    assertThat(
        graph.listDifferences("other", fromFile, at("08:00")),
        hasItem(containsString("1 trips: not in the graph, e.g. trip blanks")));
  }

  private static List<String> listTimed(Timetable timetable) {
    return timetable.listTransferRules().stream()
        .filter(rule -> rule.type() == TransferRule.TIMED)
        .map(TransferRule::toString)
        .sorted()
        .toList();
  }

  private static String describe(Trip trip) {
    return List.of(
            trip.id(),
            trip.pattern().route(),
            trip.pattern().stops().stream().map(Stop::id).toList(),
            String.valueOf(trip.blockId()),
            Arrays.toString(trip.times().sequences()),
            Arrays.toString(trip.times().arrivals()),
            Arrays.toString(trip.times().departures()),
            Arrays.toString(trip.times().timepoints()),
            trip.headways())
        .toString();
  }

  private static void append(String file, String rows) throws IOException {
    Files.writeString(directory.resolve(file), rows + "\n", StandardOpenOption.APPEND);
  }
}
