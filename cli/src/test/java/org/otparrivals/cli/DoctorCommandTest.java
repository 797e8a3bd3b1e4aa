package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** A folder set up as the manual says, and then broken in one way at a time. */
@Tag("slow")
class DoctorCommandTest {
  private static final LocalDate TODAY = LocalDate.now(ZoneId.of("UTC"));
  private static final CityPlan PLAN =
      CityPlan.tiny()
          .withRoutes(2, 9)
          .withZone(ZoneId.of("UTC"))
          .withHours(0, 24)
          .withDates(TODAY.minusDays(2), TODAY.plusDays(30));
  private static final SimulatedCity CITY = PLAN.build();

  /** A moment after noon at which both routes are well into a trip, whenever the tests run. */
  private static final long NOW =
      LongStream.iterate(CITY.timetable().dayStart(TODAY) + 12 * 3600, time -> time + 5)
          .limit(1000)
          .filter(
              time ->
                  CITY.timetable().listRuns(TODAY).stream()
                          .filter(
                              run ->
                                  run.scheduledStart() + 125 <= time
                                      && time <= run.scheduledEnd() - 125)
                          .map(run -> run.pattern().route())
                          .distinct()
                          .count()
                      == 2)
          .findFirst()
          .orElseThrow();

  /** The clock that the doctor reads. */
  public static final class FixedClock implements ServiceClock {
    @Override
    public long millis() {
      return 1000 * NOW;
    }

    @Override
    public void sleepUntil(long millis) {}
  }

  @TempDir private static Path built;
  @TempDir private Path folder;
  private final StringWriter out = new StringWriter();

  @BeforeAll
  static void buildGraph() throws IOException {
    Files.writeString(
        built.resolve("build-config.json"),
        "{ transitFeeds: [ { type: \"gtfs\", feedId: \"city\", source: \"gtfs.zip\" } ] }");
    CITY.writeGtfs(built.resolve("gtfs.zip"));
    assertThat(
        ArrivalsCommand.commandLine().execute("otp", "--build", "--save", built.toString()), is(0));
  }

  @AfterEach
  void restoreTheClock() {
    System.clearProperty(ServiceClock.PROPERTY);
  }

  @BeforeEach
  void setUpAsTheManualSays() throws IOException {
    System.setProperty(ServiceClock.PROPERTY, FixedClock.class.getName());
    for (String name : List.of("build-config.json", "gtfs.zip", "graph.obj")) {
      Files.copy(built.resolve(name), folder.resolve(name));
    }
    publish(CITY, 0);
    assertThat(run("init", "--positions=" + folder.resolve("vp.pb").toUri()), is(0));
  }

  @Test
  void soundFolderPassesAndIsLeftAsItWas() throws IOException {
    assertThat(run("doctor"), is(0));

    assertThat(out.toString(), containsString("same trips as the GTFS"));
    assertThat(out.toString(), containsString("match rate 100%"));
    assertThat(
        out.toString(), matchesPattern("(?s).*ok [^\n]*coverage: \\d of the \\d trips due now.*"));
    assertThat(out.toString(), containsString("Failures: 0. Warnings: 0."));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.toList(), hasSize(6));
    }
  }

  @Test
  void routeWithoutVehiclesIsNamedInAWarning() throws IOException {
    FeedMessage all = FeedMessage.parseFrom(Files.readAllBytes(folder.resolve("vp.pb")));
    FeedMessage.Builder some = all.toBuilder().clearEntity();
    all.getEntityList().stream()
        .filter(entity -> entity.getVehicle().getTrip().getTripId().startsWith("r1-"))
        .forEach(some::addEntity);
    Files.write(folder.resolve("vp.pb"), some.build().toByteArray());
    assertThat(run("doctor"), is(0));
    assertThat(
        out.toString(),
        matchesPattern("(?s).*WARN [^\n]*no vehicle on 1 of 2 routes: 2\n +-> Ask the feed's.*"));
  }

  @Test
  void folderWithNeitherConfigNorUpdaterPointsToInit() throws IOException {
    Files.delete(folder.resolve(ArrivalsConfig.FILE_NAME));
    Files.deleteIfExists(folder.resolve("router-config.json"));
    assertFails("Config", "arrivals init");
  }

  @Test
  void feedIdThatTheGraphLacksIsShownBesideThoseItHas() throws IOException {
    editConfig("\"feedId\" : \"", "\"feedId\" : \"x");
    assertFails("graph: has no such feed, only [city]", "Set feedId");
  }

  @Test
  void gtfsOtherThanTheGraphsIsAWarning() throws IOException {
    SimulatedCity other = PLAN.withHeadway(900).build();
    other.writeGtfs(folder.resolve("gtfs.zip"));
    publish(other, 0);

    assertThat(run("doctor"), is(0));
    assertThat(
        out.toString(),
        both(containsString("only in the graph")).and(containsString("Rebuild the graph")));
  }

  @Test
  void expiredGtfsFails() {
    CityPlan.tiny().build().writeGtfs(folder.resolve("gtfs.zip"));
    assertFails("to 2025-03-30, but today is", "Get a current GTFS");
  }

  @Test
  void damagedGraphFails() throws IOException {
    byte[] graph = Files.readAllBytes(folder.resolve("graph.obj"));
    for (byte[] damaged :
        List.of(Arrays.copyOf(graph, graph.length / 2), new byte[100], new byte[0])) {
      Files.write(folder.resolve("graph.obj"), damaged);
      assertFails("Graph: ", "--build --save");
    }
  }

  @Test
  void swappedCoordinatesFailWithTheLikelyCause() throws IOException {
    FeedMessage.Builder feed =
        FeedMessage.parseFrom(Files.readAllBytes(folder.resolve("vp.pb"))).toBuilder();
    for (var entity : feed.getEntityBuilderList()) {
      var position = entity.getVehicleBuilder().getPositionBuilder();
      float latitude = position.getLatitude();
      position.setLatitude(position.getLongitude()).setLongitude(latitude);
    }
    Files.write(folder.resolve("vp.pb"), feed.build().toByteArray());
    assertFails("the longitude as the latitude", "publisher");
    assertThat(out.toString(), containsString("match rate 0%"));
  }

  @Test
  void feedOfOtherTripsFailsWithAnExampleOfEachId() throws IOException {
    byte[] feed = Files.readAllBytes(folder.resolve("vp.pb"));
    String renamed =
        new String(feed, StandardCharsets.ISO_8859_1)
            .replaceAll("r(\\d)(-in|-out|\\x12|\\x1a|\\x32|\\x42)", "x$1$2");
    Files.writeString(folder.resolve("vp.pb"), renamed, StandardCharsets.ISO_8859_1);

    assertFails("match rate 0%", "such as r1-");
    assertThat(out.toString(), matchesPattern("(?s).*dropped.*x\\d-(in|out).*"));
  }

  @Test
  void frozenFeedFails() throws IOException {
    publish(CITY, 3600);
    assertFails("1 h old, so no forecast", "clock");
  }

  @Test
  void webPageInPlaceOfTheFeedFails() throws IOException {
    Files.writeString(folder.resolve("vp.pb"), "<html>Sign in</html>");
    assertFails("vehiclePositions", "protobuf");
  }

  @Test
  void folderThatIsNoBundleFails() throws IOException {
    editConfig("\"gtfs\" :", "\"bundle\": \".\", \"gtfs\" :");
    assertFails("not a bundle", "arrivals train");
  }

  @Test
  void unknownCalendarFails() throws IOException {
    editConfig("\"gtfs\" :", "\"calendars\": [\"XX-YY\"], \"gtfs\" :");
    assertFails("XX-YY", "configuration.md");
  }

  @Test
  void walkTimesThatWouldStopThePlannerFail() throws IOException {
    Files.writeString(
        folder.resolve("walks.csv"), "from_stop_id,to_stop_id,median_seconds\na,b,-5\n");
    editConfig("\"gtfs\" :", "\"walkTimes\": \"walks.csv\", \"gtfs\" :");
    assertFails("median_seconds must be from 0", "arrivals walk-times");
  }

  @Test
  void alertTextThatWouldStopThePlannerFails() throws IOException {
    editConfig(
        "\"feeds\" :", "transfers: { alertTexts: { en: { risky: \"{station}\" } } }, feeds:");
    assertFails("has {station}", "transfers.md");
  }

  private void assertFails(String fact, String remedy) {
    out.getBuffer().setLength(0);
    int exit = run("doctor");
    assertThat(
        out.toString(),
        matchesPattern(
            "(?s).*\nFAIL [^\n]*\\Q" + fact + "\\E[^\n]*\n +-> [^\n]*\\Q" + remedy + "\\E.*"));
    assertThat(exit, is(1));
  }

  private void publish(SimulatedCity city, int secondsAgo) throws IOException {
    Files.write(folder.resolve("vp.pb"), city.vehiclePositions(NOW - secondsAgo));
  }

  private void editConfig(String old, String changed) throws IOException {
    Path file = folder.resolve(ArrivalsConfig.FILE_NAME);
    Files.writeString(file, Files.readString(file).replace(old, changed));
  }

  private int run(String command, String... options) {
    return ArrivalsCommand.commandLine()
        .setOut(new PrintWriter(out))
        .execute(
            Stream.concat(Stream.of(command, folder.toString()), Stream.of(options))
                .toArray(String[]::new));
  }
}
