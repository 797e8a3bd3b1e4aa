package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.otparrivals.simulation.SimulatedCity;

/** Sets OTP up for the tiny simulated city, and plans the journey across its one junction. */
final class CityPlanner {
  private CityPlanner() {}

  static void write(SimulatedCity city, Path directory) throws IOException {
    city.writeGtfs(Files.createDirectories(directory).resolve("gtfs.zip"));
    OtpProcess.writeBuildConfig(directory, "city", "gtfs.zip");
    Files.writeString(
        directory.resolve("router-config.json"),
        "{ \"timetableUpdates\": { \"purgeExpiredData\": false } }");
  }

  /** The legs of the first itinerary. A plan that fails or finds nothing fails the test. */
  static JsonNode planTransfer(PlannerClient planner, SimulatedCity city, long time) {
    String query =
        """
        { planConnection(
            origin: { location: { stopLocation: { stopLocationId: "city:%s" } } }
            destination: { location: { stopLocation: { stopLocationId: "city:%s" } } }
            dateTime: { earliestDeparture: "%s" } searchWindow: "PT30M" modes: { transitOnly: true }
          ) { edges { node { legs { %s } } } } }
        """
            .formatted(
                terminus(city, "r1"),
                terminus(city, "r2"),
                Instant.ofEpochSecond(time),
                RiderApp.LEG);
    JsonNode legs = RiderApp.data(planner.graphql(query)).at("/planConnection/edges/0/node/legs");
    assertThat(legs.toString(), legs.size(), greaterThan(1));
    return legs;
  }

  private static String terminus(SimulatedCity city, String route) {
    return city.timetable().listTripsOfRoute(route).getFirst().pattern().stops().getFirst().id();
  }
}
