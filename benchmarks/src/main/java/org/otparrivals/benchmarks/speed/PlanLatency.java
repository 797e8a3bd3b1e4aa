package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.otparrivals.live.LiveSource;
import org.otparrivals.polling.FetchException;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;

/** Asks each trip plan twice, with warnings and as stock OTP, in turns and while cycles run. */
final class PlanLatency {
  private static final int WARM_UP_PLANS = 100;
  private static final int PLANS = 300;
  private static final String QUERY =
      """
      { planConnection(
          origin: { location: { stopLocation: { stopLocationId: "fleet:%s" } } }
          destination: { location: { stopLocation: { stopLocationId: "fleet:%s" } } }
          dateTime: { earliestDeparture: "%s" } searchWindow: "PT30M" first: 5
        ) { edges { node { legs {
          route { shortName } start { scheduledTime estimated { time } } end { estimated { time } }
          alerts { alertHeaderText alertDescriptionText } %s
      } } } } }
      """;

  private final Fleet fleet;
  private final LiveSource source;
  private final SplittableRandom random = new SplittableRandom(1);
  private int withRisk;

  PlanLatency(Fleet fleet, LiveSource source) {
    this.fleet = fleet;
    this.source = source;
  }

  void measure(ObjectNode figures) throws Exception {
    Timings ours = new Timings();
    Timings stock = new Timings();
    try (HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        ScheduledExecutorService background = Executors.newSingleThreadScheduledExecutor()) {
      ScheduledFuture<?> cycles =
          background.scheduleAtFixedRate(this::cycle, 0, Fleet.POLL_SECONDS, TimeUnit.SECONDS);
      for (int plan = -WARM_UP_PLANS; plan < PLANS; plan++) {
        List<Object> journey =
            List.of(randomStop(), randomStop(), Instant.ofEpochSecond(fleet.seconds()));
        for (boolean asStock : List.of(plan % 2 == 0, plan % 2 != 0)) {
          fleet.planner().answerAsStockOtp(asStock);
          (plan < 0 ? new Timings() : asStock ? stock : ours)
              .time(() -> ask(client, journey, asStock));
        }
      }
      if (cycles.isDone() || withRisk == 0) {
        throw new IllegalStateException("the cycles stopped, or no plan had a transfer risk");
      }
    }
    figures
        .put("plan_latency_ratio", Timings.round(ours.median() / stock.median()))
        .put("plan_median_ms", Timings.round(1000 * ours.median()))
        .put("plan_p99_ms", Timings.round(1000 * ours.percentile(99)))
        .put("stock_plan_p99_ms", Timings.round(1000 * stock.percentile(99)))
        .put("percent_plans_with_risk", 100 * withRisk / (WARM_UP_PLANS + PLANS));
  }

  private void cycle() {
    try {
      fleet.publish(source.cycle(fleet.poll()));
    } catch (FetchException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private String randomStop() {
    List<Pattern> patterns = fleet.city().timetable().listPatterns();
    List<Stop> stops = patterns.get(random.nextInt(patterns.size())).stops();
    return stops.get(random.nextInt(stops.size())).id();
  }

  private void ask(HttpClient client, List<Object> journey, boolean asStock)
      throws IOException, InterruptedException {
    String query =
        QUERY.formatted(
            journey.get(0),
            journey.get(1),
            journey.get(2),
            asStock ? "" : "transferRisk { probability level slackSeconds }");
    HttpRequest request =
        HttpRequest.newBuilder(fleet.planner().url("/otp/gtfs/v1"))
            .header("Content-Type", "application/json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JsonNodeFactory.instance.objectNode().put("query", query).toString()))
            .build();
    String answer = client.send(request, HttpResponse.BodyHandlers.ofString()).body();
    if (!answer.startsWith("{\"data\"")) {
      throw new IllegalStateException(answer);
    }
    withRisk += answer.contains("\"probability\"") ? 1 : 0;
  }
}
