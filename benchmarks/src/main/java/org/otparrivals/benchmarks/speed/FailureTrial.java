package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Sets;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.simulation.SimulatedCity;

/** In real time and under trip plans: kills the leader, adds a worker and restarts the broker. */
final class FailureTrial {
  private static final int MOST_RECOVERY_SECONDS = 60;
  private static final Duration CALM = Duration.ofSeconds(2 * FleetCity.POLL_SECONDS);
  private static final Duration GIVE_UP = Duration.ofMinutes(3);

  /** Some trips end while their worker is dead. */
  private static final double FRESH_SHARE = 0.9;

  private final BenchCluster cluster;
  private final SimulatedCity city;
  private final LocalBroker broker;
  private final PrintWriter progress;
  private final SplittableRandom random = new SplittableRandom(1);
  private final AtomicInteger plans = new AtomicInteger();
  private final AtomicInteger failedPlans = new AtomicInteger();

  FailureTrial(BenchCluster cluster, SimulatedCity city, LocalBroker broker, PrintWriter progress) {
    this.cluster = cluster;
    this.city = city;
    this.broker = broker;
    this.progress = progress;
  }

  /** Adds its figures, and returns whether every promise held. */
  boolean run(ObjectNode figures) throws IOException, InterruptedException {
    cluster.addWorker();
    cluster.addWorker();
    ChildServer planner = cluster.addPlanner();
    planner.awaitPlanning();
    cluster.awaitBalance();
    long start = cluster.clock().seconds();
    cluster.clock().runOn();
    double afterKill;
    double afterRestart;
    try (ScheduledExecutorService rider = Executors.newSingleThreadScheduledExecutor()) {
      var _ = rider.scheduleWithFixedDelay(() -> plan(planner), 0, 300, TimeUnit.MILLISECONDS);
      Thread.sleep(CALM);
      afterKill = killLeader(planner);
      say("adding a worker");
      cluster.addWorker();
      cluster.awaitBalance();
      afterRestart = restartBroker(planner);
    }
    long end = cluster.clock().seconds();
    say("counting visits");
    Thread.sleep(CALM);
    VisitAudit.Result visits = new VisitAudit(city, cluster, broker).run(start, end);
    figures
        .put("plans", plans.get())
        .put("failed_plans", failedPlans.get())
        .put("fresh_after_kill_seconds", afterKill)
        .put("fresh_after_broker_restart_seconds", afterRestart)
        .put("visits", visits.expected())
        .put("lost_visits", visits.lost())
        .put("doubled_visits", visits.doubled())
        .put("visits_missing_from_a_history", visits.unrecorded());
    return plans.get() > 0
        && failedPlans.get() == 0
        && afterKill <= MOST_RECOVERY_SECONDS
        && afterRestart < GIVE_UP.toSeconds()
        && visits.expected() > 0
        && visits.lost() + visits.doubled() + visits.unrecorded() == 0;
  }

  /** The leader is the worst to lose, since it also polls the feed. */
  private double killLeader(ChildServer planner) throws IOException, InterruptedException {
    for (ChildServer worker : cluster.workers()) {
      if (worker.status().at("/kafka/leader").asBoolean()) {
        Set<String> trips = listTripsMeasuredSince(worker.readTripUpdates(), 1);
        say("killing the leader, which has " + trips.size() + " trips");
        cluster.kill(worker);
        return timeUntilFresh(planner, trips);
      }
    }
    throw new IllegalStateException("no worker is the leader");
  }

  private double restartBroker(ChildServer planner) throws IOException, InterruptedException {
    Set<String> trips = listTripsMeasuredSince(planner.readTripUpdates(), 1);
    say("killing the broker");
    broker.kill();
    Thread.sleep(CALM);
    broker.start();
    say("the broker is back");
    return timeUntilFresh(planner, trips);
  }

  /** The seconds until the planner's times for these trips rest on reports made from now on. */
  private double timeUntilFresh(ChildServer planner, Set<String> trips)
      throws IOException, InterruptedException {
    if (trips.isEmpty()) {
      throw new IllegalStateException("there were no trips to wait for");
    }
    long since = cluster.clock().millis();
    while (cluster.clock().millis() - since < GIVE_UP.toMillis()) {
      Set<String> fresh = listTripsMeasuredSince(planner.readTripUpdates(), since / 1000 + 1);
      if (Sets.intersection(trips, fresh).size() >= FRESH_SHARE * trips.size()) {
        break;
      }
      Thread.sleep(1000);
    }
    return (cluster.clock().millis() - since) / 1000.0;
  }

  private static Set<String> listTripsMeasuredSince(FeedMessage feed, long time) {
    return feed.getEntityList().stream()
        .filter(entity -> entity.getTripUpdate().getTimestamp() >= time)
        .map(FeedEntity::getId)
        .collect(Collectors.toSet());
  }

  private void plan(ChildServer planner) {
    Journey journey = Journey.alongOneRoute(city.timetable(), cluster.clock().seconds(), random);
    try {
      if (!planner.ask(journey.toQuery(true)).contains("\"shortName\"")) {
        throw new IOException("no itinerary for " + journey);
      }
    } catch (IOException | InterruptedException e) {
      failedPlans.incrementAndGet();
      say("a plan failed: " + e);
    }
    plans.incrementAndGet();
  }

  private void say(String news) {
    progress.println(Instant.ofEpochSecond(cluster.clock().seconds()) + " " + news);
    progress.flush();
  }
}
