package org.otparrivals.gtfs;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

class GtfsLoaderTest {
  private static final String STOP_TIMES =
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n";
  private static final String CLEAN = "Gärten 08:00, B 08:01, C 08:04 on [2026-03-02, 2026-03-04]";

  private final Map<String, String> files =
      new HashMap<>(
          Map.of(
              "agency.txt",
                  "agency_name,agency_url,agency_timezone\nCity,https://example.org,Europe/Berlin\n",
              "stops.txt",
                  "stop_id,stop_name,stop_lat,stop_lon\nA,Gärten,50,10\nB,B,50,10.01\nC,C,50,10.04\n",
              "routes.txt", "route_id,route_short_name,route_type\nr,1,3\n",
              "trips.txt", "route_id,service_id,trip_id,shape_id\nr,s,t,line\n",
              "stop_times.txt",
                  STOP_TIMES
                      + "t,08:00:00,08:00:00,A,1\nt,08:01:00,08:01:00,B,5\nt,08:04:00,08:04:00,C,9\n",
              "calendar.txt",
                  "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\ns,1,1,1,0,0,0,0,20260302,20260308\n",
              "calendar_dates.txt", "service_id,date,exception_type\ns,20260303,2\n"));

  private final List<String> warnings = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void directionOriginalIdAndTheOtherPlatformsOfAStationAreRead() throws IOException {
    files.put(
        "trips.txt", "route_id,service_id,trip_id,direction_id,original_trip_id\nr,s,t,1,1120\n");
    files.put(
        "stops.txt",
        "stop_id,stop_lat,stop_lon,parent_station\nA,50,10,\nB,50,10.01,S\nB2,50,10.01,S\nS,50,10.01,\nC,50,10.04,\n");
    var trip = load().listTripsWithOriginalId("1120").getFirst();
    assertThat(trip.directionId(), is(1));
    assertThat(trip.pattern().stops().get(1).stationStopIds(), is(Set.of("S", "B", "B2")));
    assertThat(trip.pattern().stops().get(0).stationStopIds(), is(Set.of()));
  }

  @Test
  void cleanFeedIsRead() throws IOException {
    assertThat(describe(load()), is(CLEAN));
  }

  @ParameterizedTest
  @CsvSource({"UTF-16, ''", "windows-1252, Fahrplän/", "UTF-8, a/b/"})
  void feedSavedByASpreadsheetGivesTheSameTimetable(String charset, String inside)
      throws IOException {
    files.remove("stops.txt");
    files.put(
        "Stops.CSV",
        "Our stops\nSTOP_ID;Stop Name;stop_lat;stop_lon\nC;C;50;10,04\n;;;\nB;B;50;10,01\nA;Gärten;50;10\n");
    files.put(
        "stop_times.txt",
        STOP_TIMES + "t,8:04 AM,8:04 AM,C,9.0\nt,8:00,8:00,A,1\nt,8:01:00,,B,5\n");
    files.put("calendar_dates.txt", "service_id,date,exception_type\ns,03.03.2026,2\n");
    files.put("frequencies.txt", "");
    files.put("fare_attributes.txt", "fare_id,price\nbroken,\"");
    assertThat(describe(GtfsLoader.load(zip(inside, Charset.forName(charset)))), is(CLEAN));
  }

  @Test
  void blankTimesAreFilledEvenlyAsInOtp() throws IOException {
    files.put(
        "stop_times.txt",
        STOP_TIMES + "t,08:00:00,08:00:00,A,1\nt,,,B,2\nt,08:04:00,08:04:00,C,3\n");
    Timetable timetable = load();
    assertThat(describe(timetable), is(CLEAN.replace("B 08:01", "B 08:02")));
    assertThat(trip(timetable).times().timepoints(), is(new boolean[] {true, false, true}));
  }

  @Test
  void clockThatWrapsAtMidnightGoesOnCounting() throws IOException {
    files.put("stop_times.txt", STOP_TIMES + "t,23:58:00,23:58:00,A,1\nt,00:02:00,00:02:00,C,2\n");
    assertThat(describe(load()), containsString("Gärten 23:58, C 24:02"));
  }

  @Test
  void shapeIsFollowedInSequenceAndAMissingOneGivesStraightLines() throws IOException {
    assertThat(trip(load()).pattern().hasSurveyedShape(), is(false));
    files.put(
        "shapes.txt",
        "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nline,50,10.04,30\nline,50,9.99,4\n");
    Pattern pattern = trip(load()).pattern();
    assertThat(pattern.hasSurveyedShape(), is(true));
    assertThat(pattern.stopMeters(0), closeTo(715, 1));
  }

  @Test
  void flexibleTripsAndStaleTransfersAreLeftOut() throws IOException {
    files.merge("trips.txt", "r,s,flex,\n", String::concat);
    files.merge("stop_times.txt", "flex,,,,1\nflex,,,,2\n", String::concat);
    files.put("transfers.txt", "from_stop_id,to_stop_id,transfer_type\nA,gone,1\nA,B,\n");
    Timetable timetable = load();
    assertThat(timetable.listTrips(), hasSize(1));
    assertThat(
        timetable.listTransferRules(),
        contains(new TransferRule("A", "B", null, null, null, null, 0, 0)));
  }

  @Test
  void calendarWithoutEndIsKeptSmall() throws IOException {
    files.compute("calendar.txt", (_, text) -> text.replace("20260308", "99991231"));
    assertThat(load().listServiceDates().getLast(), is(LocalDate.of(2099, 12, 30)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stop_times.txt | t,08:04 | u,08:04 | stop_times.txt, line 4: trip_id u is not in trips.txt",
        "stop_times.txt | t,08:01:00 | t,soon | line 3: arrival_time 'soon' is not a time of day",
        "trips.txt | r,s | q,s | trips.txt, line 2: route_id q is not in routes.txt",
        "trips.txt | service_id | service | trips.txt, header: no column service_id",
        "stops.txt | C,C | B,C | stops.txt, line 4: stop_id B is used twice",
        "routes.txt | r,1,3 | '' | route_id r is not in routes.txt",
        "calendar.txt | 20260308 | 3/8/2026 | may have the day or the month first",
        "agency.txt | Europe/Berlin | Berlin | agency_timezone Berlin is no zone"
      })
  void faultIsNamedWithItsPlace(String file, String right, String wrong, String message) {
    files.compute(file, (_, text) -> text.replace(right, wrong));
    assertThat(
        assertThrows(BadInputException.class, this::load).getMessage(), containsString(message));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stop_times.txt | ,B,5 | ,X,5 | stop_times.txt, line 3: stop_id X is not in stops.txt",
        "stop_times.txt | t,08:00:00 | t,-01:00:00 | line 2: arrival_time '-01:00:00'",
        "stops.txt | 50,10.04 | 5004,10 | line 4: stop_lat 5004 is not within 90 degrees",
        "stops.txt | 50,10.04 | , | stop C is served but has no stop_lat",
        "stop_times.txt | t,08:04:00,08:04:00 | t,, | lack fixed stops and times: 1"
      })
  void tripThatCannotBeUsedIsLeftOutAndNamed(
      String file, String right, String wrong, String warning) throws IOException {
    files.compute(file, (_, text) -> text.replace(right, wrong));
    files.merge("trips.txt", "r,s,other,\n", String::concat);
    files.merge("stop_times.txt", "other,9:00:00,,A,1\nother,9:05:00,,B,2\n", String::concat);
    assertThat(load().listTrips().toString(), is("[other]"));
    assertThat(warnings, hasItem(containsString(warning)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "shapes.txt | shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence/u,5812345,1,1/u,NaN,1,2 | left out: 2",
        "shapes.csv | name,colour/a,red | OTP reads only shapes.txt",
        "frequencies.csv | trip_id,start_time,end_time,headway_secs/t,8:00:00,9:00:00,60 | OTP reads only",
        "stops.txt | stop_id,stop_name,stop_lat,stop_lon,stop_name/A,x,50,10,Gärten/B,x,50,10.01,B/C,x,50,10.04,C | two columns",
        "stops.txt | stop_id,stop_name,stop_lat,stop_lon/A,Gärten,50,10,x/B,B,50,10.01/C,C,50,10.04 | 5 values"
      })
  void whatNoTripNeedsIsPassedOverWithAWarning(String file, String lines, String warning)
      throws IOException {
    files.put(file, lines.replace('/', '\n'));
    Timetable timetable = load();
    assertThat(describe(timetable), is(CLEAN));
    assertThat(trip(timetable).headways(), hasSize(0));
    assertThat(warnings, contains(containsString(warning)));
  }

  @Test
  void strayQuotesSwallowNoRows() throws IOException {
    files.put(
        "stops.txt",
        "stop_id,stop_lat,stop_lon,stop_name,stop_desc\nA,50,10,Gärten,\"open\n"
            + "B,50,10.01,B, \"Hall\" side\nC,50,10.04,\"C\"\n");
    assertThat(describe(load()), is(CLEAN));
  }

  @Test
  void platformWithoutCoordinatesLiesAtItsStation() throws IOException {
    files.put(
        "stops.txt",
        "stop_id,stop_lat,stop_lon,parent_station\nA,,,P\nB,50,10.01\nC,50,10.04\nP,50,9.5\n");
    assertThat(trip(load()).pattern().stops().getFirst().longitude(), is(9.5));
  }

  @Test
  void sixtiethMinuteIsTheNextHour() throws IOException {
    files.compute("stop_times.txt", (_, text) -> text.replace("08:04:00", "08:60:00"));
    assertThat(describe(load()), containsString("C 09:00"));
  }

  @Test
  void feedWithoutADayOfServiceLoadsWithAWarning() throws IOException {
    files.compute("calendar.txt", (_, text) -> text.replace("s,1,1,1", "s,0,0,0"));
    assertThat(load().listServiceDates(), hasSize(0));
    assertThat(warnings, contains(containsString("give no day of service")));
  }

  @Test
  void whatIsNoSingleFeedIsRefused() throws IOException {
    assertThat(refusal(folder.resolve("absent.zip")), containsString("no such file"));
    assertThat(
        refusal(Files.writeString(folder.resolve("page.zip"), "<html>")),
        containsString("not a zip"));
    assertThat(refusal(folder), containsString("has no stop_times.txt"));
    for (String feed : List.of("bus", "tram")) {
      Files.createFile(Files.createDirectory(folder.resolve(feed)).resolve("stop_times.txt"));
    }
    assertThat(refusal(folder), containsString("several feeds"));
  }

  @Test
  void tableBeyondTheLimitIsRefusedUnread() throws IOException {
    try (var sparse = new RandomAccessFile(folder.resolve("stop_times.txt").toFile(), "rw")) {
      sparse.setLength(GtfsFiles.MOST_BYTES + 1);
    }
    assertThat(refusal(folder), containsString("larger than the limit of 8 GB"));
  }

  private static String refusal(Path gtfs) {
    return assertThrows(BadInputException.class, () -> GtfsLoader.load(gtfs)).getMessage();
  }

  private Timetable load() throws IOException {
    return GtfsLoader.load(zip("", StandardCharsets.UTF_8), warnings::add);
  }

  private Path zip(String inside, Charset charset) throws IOException {
    Path zip = folder.resolve("gtfs.zip");
    try (var out = new ZipOutputStream(Files.newOutputStream(zip), Charset.forName("IBM437"))) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(inside + file.getKey()));
        out.write(file.getValue().getBytes(charset));
      }
    }
    return zip;
  }

  private static Trip trip(Timetable timetable) {
    return timetable.findTrip("t").orElseThrow();
  }

  private static String describe(Timetable timetable) {
    Trip trip = trip(timetable);
    List<String> calls = new ArrayList<>();
    for (int i = 0; i < trip.pattern().stopCount(); i++) {
      int minutes = trip.times().departures()[i] / 60;
      calls.add(
          "%s %02d:%02d"
              .formatted(trip.pattern().stops().get(i).name(), minutes / 60, minutes % 60));
    }
    return String.join(", ", calls) + " on " + timetable.listServiceDates();
  }
}
