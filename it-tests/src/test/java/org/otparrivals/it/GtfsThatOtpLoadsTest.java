package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentripplanner.core.model.time.LocalDateInterval;
import org.opentripplanner.datastore.api.FileType;
import org.opentripplanner.datastore.file.DirectoryDataSource;
import org.opentripplanner.gtfs.config.GtfsDefaultParameters;
import org.opentripplanner.gtfs.graphbuilder.GtfsBundle;
import org.opentripplanner.gtfs.graphbuilder.GtfsModule;
import org.opentripplanner.street.graph.Graph;
import org.opentripplanner.transit.service.TimetableRepository;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.input.BadInputException;

/** Spoils a feed in many ways, and asks OTP's own reader about each one that we refuse. */
class GtfsThatOtpLoadsTest {
  private static final Map<String, String> FEED =
      new TreeMap<>(
          Map.of(
              "agency",
              "agency_id,agency_name,agency_url,agency_timezone\nx,X,https://example.org,Europe/Oslo\n",
              "stops",
              "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n"
                  + "P,P,50,10,1,\nB,B,50,10.01,0,\nC,C,50,10.02,0,\nA,A,50,10,0,P\n",
              "routes",
              "route_id,agency_id,route_short_name,route_type\nr,x,1,3\nunused,x,2,3\n",
              "trips",
              "route_id,service_id,trip_id,shape_id,direction_id\nr,s,t,l,0\nr,s,f,l,0\n",
              "stop_times",
              "trip_id,arrival_time,departure_time,stop_id,stop_sequence,timepoint\n"
                  + "f,08:00:00,08:00:00,A,1,1\nf,08:05:00,08:05:00,B,2,1\n"
                  + "t,08:00:00,08:00:00,A,1,1\nt,08:09:00,08:09:00,C,3,1\nt,08:05:00,08:05:00,B,2,1\n",
              "shapes",
              "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nl,50,10,1\nl,50,10.02,2\nu,1,1,1\n",
              "calendar",
              "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
                  + "s,1,1,1,1,1,1,1,20260101,20260131\n",
              "calendar_dates",
              "service_id,date,exception_type\ns,20260105,2\n",
              "frequencies",
              "trip_id,start_time,end_time,headway_secs,exact_times\nf,08:00:00,09:00:00,600,0\n",
              "transfers",
              "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nA,B,2,60\n"));

  private static final List<String> VALUES =
      List.of("", "NA", "-1", "1.5", "\"open", "08:60:61", "-01:00:00", "B\u00a0");

  @TempDir Path folder;
  private final List<String> refusedByUsAlone = new ArrayList<>();
  private int loaded;

  @Test
  void whateverOtpLoadsWeLoad() throws IOException {
    for (var table : FEED.entrySet()) {
      String text = table.getValue();
      List<String> lines = text.lines().toList();
      String allButLast = String.join("\n", lines.subList(0, lines.size() - 1)) + "\n";
      String[] header = lines.getFirst().split(",");
      for (int column = 0; column < header.length; column++) {
        for (String value : VALUES) {
          String[] cells = lines.getLast().split(",", -1);
          cells[column] = value;
          compare(table.getKey(), allButLast + String.join(",", cells) + "\n");
        }
        compare(table.getKey(), text.replaceFirst(header[column], "other"));
        compare(table.getKey(), withColumnTwice(lines, column));
      }
      compare(table.getKey(), null);
      compare(table.getKey(), "");
      compare(table.getKey(), lines.getFirst());
      compare(table.getKey(), text + lines.getLast());
      compare(table.getKey(), text.strip() + ",more,values\n");
      compare(table.getKey(), text + "\n \n\u001a");
    }
    assertThat(String.join("\n", refusedByUsAlone), refusedByUsAlone, empty());
    assertThat(loaded, greaterThan(200));
  }

  private static String withColumnTwice(List<String> lines, int column) {
    return String.join(
        "\n", lines.stream().map(line -> line + "," + line.split(",", -1)[column]).toList());
  }

  private void compare(String table, String text) throws IOException {
    for (var each : FEED.entrySet()) {
      Files.writeString(folder.resolve(each.getKey() + ".txt"), each.getValue());
    }
    if (text == null) {
      Files.delete(folder.resolve(table + ".txt"));
    } else {
      Files.writeString(folder.resolve(table + ".txt"), text);
    }
    try {
      GtfsLoader.load(folder, _ -> {});
      loaded++;
    } catch (BadInputException refusal) {
      if (otpLoads()) {
        refusedByUsAlone.add(refusal.getMessage());
      }
    }
  }

  @Test
  void otpLoadsTheUnspoiledFeed() throws IOException {
    compare("agency", FEED.get("agency"));
    assertThat("OTP loads it", otpLoads());
  }

  private boolean otpLoads() {
    try {
      var feed =
          GtfsDefaultParameters.DEFAULT.withFeedInfo().withSource(folder.toUri()).withFeedId("f");
      var timetable = new TimetableRepository();
      GtfsModule.forTest(
              List.of(
                  new GtfsBundle(
                      new DirectoryDataSource(folder.toFile(), FileType.GTFS), feed.build())),
              timetable,
              new Graph(),
              LocalDateInterval.unbounded())
          .buildGraph();
      timetable.index();
      return true;
    } catch (RuntimeException e) {
      return false;
    }
  }
}
