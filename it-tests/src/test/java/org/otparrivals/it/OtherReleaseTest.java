package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.it.PlannerClient.await;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.testing.TestNetwork;

/** A release of OTP that we have no adapter for. {@code bin/test} fetches 2.8.1 for it. */
@EnabledIfSystemProperty(named = OtherReleaseTest.JAR, matches = ".+")
class OtherReleaseTest {
  static final String JAR = "arrivals.otherOtp";

  @TempDir Path directory;

  @Test
  void itRoutesOnOurTimesThroughArrivalsServe() throws Exception {
    Junctions.write(directory);
    Files.write(directory.resolve("vp.pb"), feederSixMinutesLate());
    Files.writeString(
        directory.resolve("arrivals-config.json"),
        "{ feeds: [ { feedId: \"city\", gtfs: \"gtfs\", vehiclePositions: \"file:vp.pb\" } ] }");
    Process serve = serve();
    try {
      String line =
          await(() -> Files.readString(directory.resolve("serve.log")), containsString("\n"));
      Files.writeString(
          directory.resolve("router-config.json"),
          """
          { timetableUpdates: { purgeExpiredData: false }, updaters: [ { type: "stop-time-updater",
              feedId: "city", frequency: "PT1S", url: "%s/otp/arrivals/city/trip-updates.pb" } ] }
          """
              .formatted(line.substring(line.indexOf("http")).strip()));
      try (OtpProcess otp = OtpProcess.start(directory, "-cp", System.getProperty(JAR))) {
        assertThat(otp.get("/otp/arrivals/status").statusCode(), is(404));
        // By the timetable, the feeder meets the first departure from X.
        await(() -> listTripsFromBToZ(otp), contains("city:feeder", "city:second"));
      }
    } finally {
      serve.destroyForcibly().onExit().join();
    }
  }

  @Test
  void withOurJarsItStopsAndPointsToArrivalsServe() throws Exception {
    Junctions.write(directory);
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(jar -> jar.matches(".*otp-(shaded|jar)[^/]*jar") ? System.getProperty(JAR) : jar)
            .collect(Collectors.joining(File.pathSeparator));
    AssertionError refusal =
        assertThrows(
            AssertionError.class, () -> OtpProcess.start(directory, "-cp", classPath).close());
    assertThat(
        refusal.getMessage(), containsString("is not supported: otp-arrivals needs 2.9. Beside"));
  }

  private Process serve() throws IOException {
    SteppedClock.set(directory.resolve("clock"), at("08:08"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(SteppedClock.flags(directory.resolve("clock"))));
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.addAll(
        List.of(ArrivalsCommand.class.getName(), "serve", "--port", "0", directory.toString()));
    return new ProcessBuilder(command)
        .redirectOutput(directory.resolve("serve.log").toFile())
        .redirectError(directory.resolve("serve-errors.log").toFile())
        .start();
  }

  private static byte[] feederSixMinutesLate() {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(at("08:08"));
    VehiclePosition.Builder bus = message.addEntityBuilder().setId("bus").getVehicleBuilder();
    bus.getTripBuilder().setTripId("feeder");
    bus.getPositionBuilder()
        .setLatitude((float) TestNetwork.latitude(0))
        .setLongitude((float) TestNetwork.longitude(0.4 * Junctions.STOP_METERS));
    return message.build().toByteArray();
  }

  private static List<String> listTripsFromBToZ(PlannerClient otp) {
    String query =
        """
        { planConnection(origin: { location: { stopLocation: { stopLocationId: "city:B" } } }
            destination: { location: { stopLocation: { stopLocationId: "city:Z" } } }
            dateTime: { earliestDeparture: "%s" } searchWindow: "PT30M"
          ) { edges { node { legs { trip { gtfsId } } } } } }
        """
            .formatted(Instant.ofEpochSecond(at("08:00")));
    return RiderApp.data(otp.graphql(query))
        .at("/planConnection/edges/0")
        .findValuesAsText("gtfsId");
  }
}
