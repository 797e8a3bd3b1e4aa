package org.otparrivals.benchmarks.transfers;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Sends the same riders out on each kind of plan, and follows them on the recorded vehicles. */
@Command(
    name = "riders",
    description =
        "Plans journeys with a transfer through real OTP and follows them against what the vehicles did.")
public final class RidersBench implements Callable<Integer> {
  private static final int EVERY_SECONDS = 900;
  private static final int LEAST_STOPS = 4;
  private static final int TRIES_PER_RIDER = 6;

  private enum Policy {
    TIMETABLE,
    CARRY,
    FORECAST,
    RANKED,
    CAUTIOUS
  }

  /** The planner with the default settings, and one for each ranking that is compared. */
  private record Planners(RiderPlanner usual, Map<Policy, RiderPlanner> ranking) {}

  private record Traveller(Stop from, Stop to, Map<Policy, PlannedJourney> plans) {
    void plan(Policy policy, RiderPlanner planner) {
      planner.findFirst(from, to).ifPresent(plan -> plans.put(policy, plan));
    }
  }

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedDays days = new RecordedDays();

  @Option(
      names = "--journeys",
      paramLabel = "N",
      description = "How many to plan (default: ${DEFAULT-VALUE}); some cannot be followed.")
  private int journeys = 2400;

  @Option(
      names = "--miss-penalty",
      paramLabel = "DURATION",
      description =
          "The transfers.missPenalty of the cautious ranking (default: ${DEFAULT-VALUE}).")
  private Duration missPenalty = Duration.ofHours(3);

  @Option(
      names = "--longest",
      paramLabel = "DURATION",
      description = "The longest journey to draw (default: ${DEFAULT-VALUE}).")
  private Duration longest = Duration.ofMinutes(90);

  @Option(
      names = "--only-warnings",
      description = "Skips the comparison of plans, which takes most of the time.")
  private boolean onlyWarnings;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Traveller> travellers = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Timetable timetable = GtfsLoader.load(days.gtfs());
    List<List<Crossing>> crossings =
        Crossing.listByPatterns(timetable).stream()
            .map(places -> places.stream().filter(RidersBench::leavesTwoRides).toList())
            .filter(places -> !places.isEmpty())
            .toList();
    if (crossings.isEmpty()) {
      throw new BadInputException(days.gtfs() + ": no two routes meet");
    }
    List<Long> moments = days.listMoments(timetable, EVERY_SECONDS);
    int each = Math.ceilDiv(journeys, moments.size());
    Path directory = Files.createTempDirectory("riders");
    try {
      Planners planners = startPlanners(directory, timetable);
      ActualTimes actual =
          days.replay(
              timetable,
              moments,
              (now, engine, delays) -> send(each, crossings, planners, engine.cycle(now), delays));
      ObjectNode result = JsonNodeFactory.instance.objectNode().put("planned", travellers.size());
      if (!onlyWarnings) {
        reportPlans(actual, result);
      }
      reportWarnings(actual, result.putObject("warnings"));
      spec.commandLine().getOut().println(result);
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    return 0;
  }

  private Planners startPlanners(Path directory, Timetable timetable)
      throws IOException, InterruptedException {
    Map<Policy, RiderPlanner> ranking = new EnumMap<>(Policy.class);
    for (Policy policy :
        onlyWarnings ? List.<Policy>of() : List.of(Policy.RANKED, Policy.CAUTIOUS)) {
      String penalty = policy == Policy.CAUTIOUS ? ", missPenalty: \"" + missPenalty + '"' : "";
      String transfers = "{ ranking: \"expected-arrival\"" + penalty + " }";
      ranking.put(
          policy,
          new RiderPlanner(directory.resolve(policy.name()), days.gtfs(), timetable, transfers));
    }
    return new Planners(
        new RiderPlanner(directory.resolve("usual"), days.gtfs(), timetable, "{}"), ranking);
  }

  private void send(
      int count,
      List<List<Crossing>> crossings,
      Planners planners,
      Forecast forecast,
      DelayTable delays) {
    RiderPlanner planner = planners.usual();
    planner.show(Forecast.empty(forecast.issuedAt()), DelayTable.EMPTY);
    List<Traveller> group =
        Stream.generate(() -> draw(crossings, planner))
            .limit((long) TRIES_PER_RIDER * count)
            .flatMap(Optional::stream)
            .limit(count)
            .toList();
    if (!onlyWarnings) {
      planner.show(carried(forecast), DelayTable.EMPTY);
      group.forEach(traveller -> traveller.plan(Policy.CARRY, planner));
    }
    planner.show(forecast, delays);
    group.forEach(traveller -> traveller.plan(Policy.FORECAST, planner));
    planners
        .ranking()
        .forEach(
            (policy, ranked) -> {
              ranked.show(forecast, delays);
              group.forEach(traveller -> traveller.plan(policy, ranked));
            });
    travellers.addAll(group);
  }

  /** Someone going from one route to another, if the timetable's best way has a transfer. */
  private Optional<Traveller> draw(List<List<Crossing>> crossings, RiderPlanner planner) {
    List<Crossing> places = crossings.get(random.nextInt(crossings.size()));
    Crossing place = places.get(random.nextInt(places.size()));
    // Not from or to a terminus, where a vehicle is often not seen on its trip.
    Stop from = place.feeder().stops().get(random.nextInt(1, place.alight() - LEAST_STOPS + 1));
    Stop to =
        place
            .connection()
            .stops()
            .get(random.nextInt(place.board() + LEAST_STOPS, place.connection().stopCount() - 1));
    return planner
        .findFirst(from, to)
        .filter(
            plan ->
                plan.rides().size() > 1
                    && plan.plannedEnd() - plan.askedAt() <= longest.toSeconds())
        .map(plan -> new Traveller(from, to, new EnumMap<>(Map.of(Policy.TIMETABLE, plan))));
  }

  private static boolean leavesTwoRides(Crossing place) {
    return place.alight() > LEAST_STOPS
        && place.board() + LEAST_STOPS < place.connection().stopCount() - 1;
  }

  /** What OTP makes of a feed of delays: each vehicle keeps the one it has. */
  private static Forecast carried(Forecast forecast) {
    List<TripForecast> trips = new ArrayList<>();
    for (TripForecast trip : forecast.listTrips()) {
      TripForecast.Vehicle vehicle = trip.vehicle();
      if (vehicle != null && trip.hasStarted()) {
        QuantileTable ahead =
            QuantileTable.empty(trip.ahead().firstEvent(), trip.run().stopCount());
        for (int event = ahead.firstEvent(); event < ahead.endEvent(); event++) {
          for (int level = 0; level < Distribution.LEVELS; level++) {
            ahead.set(
                event,
                level,
                Events.scheduled(trip.run(), event) - trip.issuedAt() + vehicle.delaySeconds());
          }
        }
        ahead.putInOrder();
        trips.add(
            new TripForecast(
                trip.run(), trip.issuedAt(), vehicle, trip.past(), ahead, trip.skipped()));
      }
    }
    return new Forecast(forecast.issuedAt(), trips, Set.of());
  }

  /** Compares only the riders who can be followed on every kind of plan. */
  private void reportPlans(ActualTimes actual, ObjectNode result) {
    List<List<PlannedJourney.Outcome>> followed =
        travellers.stream()
            .map(
                traveller ->
                    traveller.plans().values().stream().map(plan -> plan.follow(actual)).toList())
            .filter(
                all ->
                    all.size() == Policy.values().length
                        && all.stream().allMatch(PlannedJourney.Outcome::isKnown))
            .toList();
    PrintWriter out = spec.commandLine().getOut();
    result.put("followed", followed.size());
    out.printf("%d journeys planned, %d followed%n", travellers.size(), followed.size());
    out.println(
        "Plan        transfers  missed  first ride missed  minutes by plan  by first vehicle");
    for (Policy policy : Policy.values()) {
      List<PlannedJourney.Outcome> outcomes =
          followed.stream().map(all -> all.get(policy.ordinal())).toList();
      int transfers = outcomes.stream().mapToInt(PlannedJourney.Outcome::transfers).sum();
      int missed = outcomes.stream().mapToInt(PlannedJourney.Outcome::missed).sum();
      long missedFirst = outcomes.stream().filter(PlannedJourney.Outcome::missedFirstRide).count();
      double byPlan = meanMinutes(outcomes, PlannedJourney.Outcome::secondsByPlan);
      double byFirst = meanMinutes(outcomes, PlannedJourney.Outcome::secondsByFirstVehicle);
      String name = policy.name().toLowerCase(Locale.ROOT);
      out.printf(
          Locale.ROOT,
          "%-10s %10d %7d %18d %16.2f %17.2f%n",
          name,
          transfers,
          missed,
          missedFirst,
          byPlan,
          byFirst);
      result
          .putObject(name)
          .put("transfers", transfers)
          .put("missed", missed)
          .put("minutes", byPlan)
          .put("minutes_by_first_vehicle", byFirst);
    }
  }

  /** Of the plans on our times in OTP's own order, as the default settings give them. */
  private void reportWarnings(ActualTimes actual, ObjectNode result) {
    WarningScore score = new WarningScore();
    travellers.stream()
        .map(traveller -> traveller.plans().get(Policy.FORECAST))
        .filter(Objects::nonNull)
        .forEach(plan -> score.add(plan, actual));
    WarningScore.Result shown = score.score(ride -> ride.onto().hasAlert());
    result
        .put("journeys", shown.journeys())
        .put("warned", shown.warned())
        .put("costly_misses", shown.costlyMisses())
        .put("caught", shown.caught());
    score.print(spec.commandLine().getOut());
  }

  private static double meanMinutes(
      List<PlannedJourney.Outcome> outcomes, ToDoubleFunction<PlannedJourney.Outcome> seconds) {
    return Math.round(outcomes.stream().mapToDouble(seconds).average().orElse(0) / 0.6) / 100.0;
  }
}
