package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.testing.TestNetwork;

/** {@code arrivals otp} as a child process. */
class OtpCommandTest {
  @TempDir Path directory;

  @Test
  void aReplayFeedsRecordedPositionsToThePlanner() throws IOException {
    Junctions.write(directory);
    writeConfig("city");
    Path history = directory.resolve("positions.csv");
    Files.writeString(
        history,
        """
        location_ping_id,event_timestamp,vehicle_id,trip_id_scheduled,latitude,longitude
        1,2026-03-03T08:02:00,bus,feeder,50,10
        2,2026-03-03T08:03:00,bus,feeder,50,%s
        3,2026-03-03T08:04:00,bus,feeder,50,%s
        4,2026-03-03T08:05:00,bus,feeder,50,%2$s
        """
            .formatted(TestNetwork.longitude(800), TestNetwork.longitude(1600)));

    try (OtpProcess otp =
        OtpProcess.launchCommand(
                directory,
                "--replay",
                history.toString(),
                "--at",
                "2026-03-03T08:04",
                "--speed",
                "0")
            .awaitServing()) {
      RiderApp app = new RiderApp(otp);
      PlannerClient.await(
          () -> RiderApp.rides(app.legs("B", "Z")),
          org.hamcrest.Matchers.matchesPattern("feeder 08:0[67]-08:1[12], first .*"));

      // Nothing is known of the connection, so only the feeder is forecast.
      assertThat(RiderApp.verdict(app.legs("B", "Z")), containsString("FEEDER_ONLY"));
      assertThat(
          otp.getJson("/otp/arrivals/status").at("/feeds/0/now").asText(),
          is("2026-03-03T07:04:00Z"));
    }
  }

  @Test
  void aFeedThatTheGraphLacksStopsTheStartAndNamesThoseItHas()
      throws IOException, InterruptedException {
    Junctions.write(directory);
    writeConfig("town");

    try (OtpProcess otp = OtpProcess.launchCommand(directory)) {
      assertThat(otp.awaitExit(), is(2));
      assertThat(
          otp.log(), containsString("the feedId town is not in OTP's graph, which has [city]"));
    }
  }

  @Test
  void withNeitherConfigNorUpdaterThePlannerServesAndTheLogSaysWhyWeRest() throws IOException {
    Junctions.write(directory);
    try (OtpProcess otp = OtpProcess.launchCommand(directory).awaitServing()) {
      assertThat(otp.log(), containsString("Feed city has no realtime updater"));
      assertThat(otp.getJson("/otp/arrivals/status").get("feeds").size(), is(0));
      assertThat(RiderApp.rides(new RiderApp(otp).legs("B", "Z")), containsString("first 08:15"));
    }
  }

  @Test
  void aBadConfigIsRefusedBeforeTheGraphIsBuilt() throws IOException, InterruptedException {
    Files.writeString(directory.resolve(ArrivalsConfig.FILE_NAME), "{ \"feds\": [] }");

    try (OtpProcess otp = OtpProcess.launchCommand(directory)) {
      assertThat(otp.awaitExit(), is(2));
      assertThat(
          otp.log().lines().toList(),
          contains(both(containsString("feds")).and(containsString("feeds"))));
    }
  }

  @Test
  void aReplayWithoutItsStartIsRefused() throws IOException, InterruptedException {
    try (OtpProcess otp = OtpProcess.launchCommand(directory, "--replay", "positions.csv")) {
      assertThat(otp.awaitExit(), is(2));
      assertThat(otp.log(), containsString("--replay and --at go together"));
    }
  }

  private void writeConfig(String feedId) throws IOException {
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        "{ \"feeds\": [ { \"feedId\": \"%s\", \"gtfs\": \"gtfs\" } ] }".formatted(feedId));
  }
}
