package org.otparrivals.benchmarks.soak;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.otparrivals.timetable.Timetable;

/** Plans the journey across the city's junction again and again, while everything else goes on. */
final class SoakRider implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int WARM_UP_PLANS = 3000;
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final String QUERY =
      """
      { planConnection(
          origin: { location: { stopLocation: { stopLocationId: "city:%s" } } }
          destination: { location: { stopLocation: { stopLocationId: "city:%s" } } }
          dateTime: { earliestDeparture: "%s" } searchWindow: "PT30M" modes: { transitOnly: true }
        ) { edges { node { legs { realTime transferRisk { probability level } alerts { alertHeaderText } } } } } }
      """;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI api;
  private final Timetable timetable;
  private final SoakClock clock;
  private final AtomicLong plans = new AtomicLong();
  private final AtomicLong realtime = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private final Thread thread;

  SoakRider(URI api, Timetable timetable, SoakClock clock) {
    this.api = api;
    this.timetable = timetable;
    this.clock = clock;
    thread = Thread.ofPlatform().daemon().start(this::ride);
  }

  /**
   * As many plans as a small planner answers in a day, so that its code is compiled by the first.
   */
  void warmUp() throws InterruptedException {
    for (int i = 0; i < WARM_UP_PLANS; i++) {
      plan();
    }
    plans.set(0);
    realtime.set(0);
  }

  long plans() {
    return plans.get();
  }

  long realtime() {
    return realtime.get();
  }

  /** Those that gave an error or no itinerary. */
  long failed() {
    return failed.get();
  }

  /** The kinds of exception that the plugin has caught and kept from riders. */
  int countPlannerFaults() throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(api.resolve("/otp/arrivals/status"))).get("faults").size();
  }

  @Override
  public void close() {
    thread.interrupt();
    http.shutdownNow();
  }

  private void ride() {
    try {
      while (!Thread.interrupted()) {
        plan();
        Thread.sleep(PAUSE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void plan() throws InterruptedException {
    long now = clock.trueSeconds();
    long midnight = timetable.dayStart(timetable.dateAt(now));
    Instant departure =
        Instant.ofEpochSecond(Math.clamp(now, midnight + 6 * 3600, midnight + 9 * 3600));
    String query = QUERY.formatted(terminus("r1"), terminus("r2"), departure);
    plans.incrementAndGet();
    try {
      JsonNode answer =
          send(
              HttpRequest.newBuilder(api)
                  .header("Content-Type", "application/json")
                  .POST(
                      HttpRequest.BodyPublishers.ofString(
                          JSON.createObjectNode().put("query", query).toString())));
      if (answer.has("errors") || answer.at("/data/planConnection/edges").isEmpty()) {
        throw new IOException(answer.toString());
      }
      realtime.addAndGet(answer.findValuesAsText("realTime").contains("true") ? 1 : 0);
    } catch (IOException e) {
      failed.incrementAndGet();
      System.err.println("A plan for " + departure + " failed: " + e);
    }
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return JSON.readTree(
        http.send(
                request.timeout(Duration.ofMinutes(1)).build(),
                HttpResponse.BodyHandlers.ofString())
            .body());
  }

  private String terminus(String route) {
    return timetable.listTripsOfRoute(route).getFirst().pattern().stops().getFirst().id();
  }
}
