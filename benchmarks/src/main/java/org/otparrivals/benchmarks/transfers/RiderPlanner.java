package org.otparrivals.benchmarks.transfers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.live.ManualSource;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** Real OTP on a GTFS, showing whichever forecast it is handed. */
final class RiderPlanner {
  private static final String QUERY =
      """
      query($from: String!, $to: String!, $at: OffsetDateTime!) {
        planConnection(
          origin: { location: { stopLocation: { stopLocationId: $from } } }
          destination: { location: { stopLocation: { stopLocationId: $to } } }
          dateTime: { earliestDeparture: $at }
        ) { edges { node { %s } } }
      } %s
      """
          .formatted(PlannedJourney.FIELDS, PlannedJourney.FRAGMENT);

  private final ObjectMapper json = new ObjectMapper();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ManualSource source;
  private final EmbeddedPlanner otp;

  /** {@code transfers} is the JSON of that section of the config. */
  RiderPlanner(Path directory, Path gtfs, Timetable timetable, String transfers)
      throws IOException, InterruptedException {
    Files.copy(gtfs, Files.createDirectories(directory).resolve("gtfs.zip"));
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { "transitServiceStart": "2000-01-01", "maxTransferDuration": "5m",
          "transitFeeds": [ { "type": "gtfs", "feedId": "city", "source": "gtfs.zip" } ] }
        """);
    Files.writeString(
        directory.resolve(ArrivalsConfig.FILE_NAME),
        """
        { "feeds": [ { "feedId": "city", "gtfs": "gtfs.zip" } ], "transfers": %s }
        """
            .formatted(transfers));
    source = new ManualSource("city", timetable);
    otp = EmbeddedPlanner.start(directory, List.of(source));
  }

  void show(Forecast forecast, DelayTable delays) {
    source.use(delays);
    source.publish(forecast);
    otp.awaitPublished();
  }

  /** The first itinerary by transit from now on. */
  Optional<PlannedJourney> findFirst(Stop from, Stop to) {
    ObjectNode body = json.createObjectNode().put("query", QUERY);
    body.putObject("variables")
        .put("from", "city:" + from.id())
        .put("to", "city:" + to.id())
        .put("at", Instant.ofEpochSecond(source.now()).toString());
    HttpRequest request =
        HttpRequest.newBuilder(otp.url("/otp/gtfs/v1"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .build();
    try {
      JsonNode answer =
          json.readTree(http.send(request, HttpResponse.BodyHandlers.ofString()).body());
      if (answer.has("errors")) {
        throw new IllegalStateException(answer.get("errors").toString());
      }
      List<PlannedJourney> journeys = new ArrayList<>();
      answer
          .at("/data/planConnection/edges")
          .forEach(edge -> journeys.add(PlannedJourney.of(edge.get("node"), source.now())));
      return journeys.stream().filter(journey -> !journey.rides().isEmpty()).findFirst();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("OTP did not answer", e);
    }
  }
}
