package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.simulation.SimulatedCity;

/**
 * Times trip plans in three processes: stock OTP, and ours with each of two rankings. They take
 * turns, so only one works at a time. In its turn each gets one poll's news and then answers the
 * same journeys. Stock OTP's news is our TripUpdates feed, so all plan on the same times.
 */
final class PlanLatency {
  private static final int WARM_UP_TURNS = 2;
  private static final int PLANS_PER_TURN = 150;

  private record Planner(ChildServer process, FileClock clock, Timings timings) {}

  private final Path directory;
  private final SimulatedCity city;
  private final Path bundle;
  private final List<String> options;
  private final SplittableRandom random = new SplittableRandom(1);
  private final AtomicReference<byte @Nullable []> stockNews = new AtomicReference<>();
  private long now;
  private int plansWithRisk;

  PlanLatency(Path directory, int vehicles, Path bundle, String heap) {
    this.directory = directory;
    this.bundle = bundle;
    city = FleetCity.build(vehicles);
    options = List.of("-Xmx" + heap);
    now = city.fullServiceAt(city.firstDate());
  }

  void measure(int plans, ObjectNode figures) throws Exception {
    int turns = Math.ceilDiv(plans, PLANS_PER_TURN);
    Timings stockTimings = new Timings();
    List<Planner> ours = new ArrayList<>();
    try (FeedServer feeds = new FeedServer();
        ChildServer stock = startStock(feeds)) {
      ours.add(start("keep", feeds));
      ours.add(start("expected-arrival", feeds));
      stock.awaitPlanning();
      for (Planner planner : ours) {
        planner.process().awaitStatus("a forecast", status -> status.path("trips").asInt() > 0);
      }
      for (int turn = -WARM_UP_TURNS; turn < turns; turn++) {
        now += FleetCity.POLL_SECONDS;
        List<Journey> journeys =
            Stream.generate(() -> Journey.anywhere(city.timetable(), now, random))
                .limit(PLANS_PER_TURN)
                .toList();
        for (Planner planner : turn % 2 == 0 ? ours : ours.reversed()) {
          planner.clock().standAt(now);
          ask(planner.process(), journeys, true, turn < 0 ? new Timings() : planner.timings());
        }
        stockNews.set(ours.getFirst().process().readTripUpdates().toByteArray());
        if (!ask(stock, journeys, false, turn < 0 ? new Timings() : stockTimings) && turn >= 0) {
          throw new IllegalStateException("stock OTP did not plan on our times");
        }
      }
      for (Planner planner : ours) {
        requireWholeCycles(planner.process().status());
      }
    } finally {
      ours.forEach(planner -> planner.process().close());
    }
    report(ours.getFirst().timings(), ours.getLast().timings(), stockTimings, figures);
    int asked = ours.size() * (WARM_UP_TURNS + turns) * PLANS_PER_TURN;
    figures.put("percent_plans_with_risk", 100 * plansWithRisk / asked);
  }

  private static void report(Timings keep, Timings ranked, Timings stock, ObjectNode figures) {
    figures
        .put("plan_latency_ratio", Timings.round(keep.median() / stock.median()))
        .put("plan_p99_ratio", Timings.round(keep.percentile(99) / stock.percentile(99)))
        .put("plan_median_ms", Timings.round(1000 * keep.median()))
        .put("plan_p99_ms", Timings.round(1000 * keep.percentile(99)))
        .put("expected_arrival_ratio", Timings.round(ranked.median() / stock.median()))
        .put(
            "expected_arrival_p99_ratio",
            Timings.round(ranked.percentile(99) / stock.percentile(99)))
        .put("stock_plan_median_ms", Timings.round(1000 * stock.median()))
        .put("stock_plan_p99_ms", Timings.round(1000 * stock.percentile(99)));
  }

  private void requireWholeCycles(JsonNode status) {
    if (plansWithRisk == 0
        || status.path("ageSeconds").asInt(Integer.MAX_VALUE) >= FleetCity.POLL_SECONDS
        || status.path("bundle").isMissingNode()
        || status.path("bundle").isNull()) {
      throw new IllegalStateException(
          "no plan had a risk, or the cycles were not whole: " + status);
    }
  }

  /** Returns whether some itinerary had realtime times. */
  private boolean ask(
      ChildServer planner, List<Journey> journeys, boolean withRisk, Timings timings)
      throws Exception {
    List<String> answers = new ArrayList<>();
    for (Journey journey : journeys) {
      timings.time(() -> answers.add(planner.ask(journey.toQuery(withRisk))));
    }
    plansWithRisk +=
        (int) answers.stream().filter(each -> each.contains("\"probability\"")).count();
    return answers.stream().anyMatch(each -> each.contains("\"estimated\":{"));
  }

  private Planner start(String ranking, FeedServer feeds) throws IOException {
    Path folder = FleetCity.writeOtpFiles(city, directory.resolve(ranking), "");
    FileClock clock = new FileClock(folder.resolve("clock"));
    clock.standAt(now);
    FleetCity.writeConfig(
        folder,
        bundle,
        feeds.addPositions(ranking, city, clock),
        "transfers: { ranking: \"%s\" }".formatted(ranking));
    FleetCity.writeMorning(city, folder, now);
    List<String> all = Stream.concat(options.stream(), clock.listOptions().stream()).toList();
    return new Planner(ChildServer.plan(folder, all), clock, new Timings());
  }

  /** Between its turns, stock OTP's updater is told that nothing has changed. */
  private ChildServer startStock(FeedServer feeds) throws IOException {
    FeedHeader.Builder header =
        FeedHeader.newBuilder()
            .setGtfsRealtimeVersion("2.0")
            .setIncrementality(FeedHeader.Incrementality.DIFFERENTIAL);
    byte[] nothing = FeedMessage.newBuilder().setHeader(header).build().toByteArray();
    URI url =
        feeds.add("stock", () -> Objects.requireNonNullElse(stockNews.getAndSet(null), nothing));
    String updater =
        "{ type: \"stop-time-updater\", feedId: \"fleet\", frequency: \"PT1S\", url: \"%s\" }"
            .formatted(url);
    return ChildServer.plan(
        FleetCity.writeOtpFiles(city, directory.resolve("stock"), updater),
        Stream.concat(options.stream(), ChildServer.listStockOptions().stream()).toList());
  }
}
