package org.otparrivals.plugin.journey;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.GenericLocation;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.TripPlan;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.routing.api.request.RouteRequest;
import org.opentripplanner.transit.model.site.StopLocation;
import org.otparrivals.plugin.times.TripMatch;
import org.otparrivals.transfer.RiskLevel;

/** A journey planned earlier, as it stands now, and an alternative if it is at risk. */
public final class JourneyCheck {
  private static final Duration SEARCH_WINDOW = Duration.ofHours(2);
  private static final int CANDIDATES = 10;
  private static final double LIKELY = 0.9;

  /** Where and when a new plan begins. */
  private record Start(StopLocation stop, long time) {}

  private final Journey journey;
  private final Journeys journeys;
  private final List<LegForecast> rides;

  JourneyCheck(Journey journey, Journeys journeys) {
    this.journey = journey;
    this.journeys = journeys;
    rides =
        journey.rides().stream()
            .map(leg -> journeys.forecast(leg.asScheduledTransitLeg(), journey.rider()))
            .toList();
  }

  public List<Leg> legs() {
    return journey.rides();
  }

  public Optional<Double> findProbability() {
    return journey.findProbability();
  }

  public boolean isBroken() {
    return findFirstBroken().isPresent();
  }

  /** A new plan from where the first ride that is out of reach, or else at risk, would begin. */
  public Optional<Itinerary> findAlternative() {
    return findFirstBroken()
        .or(() -> findFirst(ride -> hasLevel(ride, RiskLevel.RISKY)))
        .flatMap(this::planWithout);
  }

  private Optional<LegForecast> findFirstBroken() {
    return findFirst(
        ride -> !ride.canBoard() || !ride.canAlight() || hasLevel(ride, RiskLevel.UNREACHABLE));
  }

  private Optional<LegForecast> findFirst(Predicate<LegForecast> test) {
    return rides.stream().filter(test).findFirst();
  }

  private boolean hasLevel(LegForecast ride, RiskLevel level) {
    return journey
        .findTransferOnto(ride.leg())
        .filter(onto -> onto.risk().level() == level)
        .isPresent();
  }

  private Optional<Itinerary> planWithout(LegForecast ride) {
    Start start = findStopAhead(ride).orElseGet(() -> startBefore(ride));
    long there = start.time();
    // A trip that only skips a stop may still be the best way; the router knows what it skips.
    boolean skips = ride.canBoard() != ride.canAlight();
    List<FeedScopedId> avoided = skips ? List.of() : List.of(ride.leg().trip().getId());
    RouteRequest request =
        journey
            .rider()
            .request()
            .copyOf()
            .withFrom(GenericLocation.fromStopId(start.stop().getId()))
            .withDateTime(Instant.ofEpochSecond(Math.max(there, ride.findNow().orElse(there))))
            .withArriveBy(false)
            .withSearchWindow(SEARCH_WINDOW)
            .withNumItineraries(CANDIDATES)
            .withJourney(all -> all.withTransit(transit -> transit.withBannedTrips(avoided)))
            .buildRequest();
    TripPlan plan = journeys.route(request).getTripPlan();
    return plan == null
        ? Optional.empty()
        : plan.itineraries.stream().min(Comparator.comparingDouble(this::expectedEnd));
  }

  private Start startBefore(LegForecast ride) {
    int index = rides.indexOf(ride);
    if (index == 0) {
      return new Start(LegStops.board(ride.leg()), ride.leg().startTime().toEpochSecond());
    }
    LegForecast feeder = rides.get(index - 1);
    return new Start(LegStops.alight(feeder.leg()), likelyArrival(feeder));
  }

  /** The next chance to alight, for a rider already on a vehicle that will skip their stop. */
  private Optional<Start> findStopAhead(LegForecast ride) {
    if (ride.canAlight() || ride.findDeparture().filter(CallEstimate::hasHappened).isEmpty()) {
      return Optional.empty();
    }
    ScheduledTransitLeg leg = ride.leg();
    long dayStart = TripMatch.dayStart(journey.rider().transit(), leg.serviceDate());
    return IntStream.range(leg.boardStopPosInPattern() + 1, leg.tripPattern().numberOfStops())
        .filter(position -> ride.callsAt(position) && leg.tripPattern().canAlight(position))
        .mapToObj(
            position ->
                new Start(
                    leg.tripPattern().getStop(position),
                    dayStart + leg.tripTimes().getArrivalTime(position)))
        .filter(stop -> stop.time() >= ride.findNow().orElse(0))
        .findFirst();
  }

  /**
   * The alternative starts later than the median arrival, or it could begin with another risky
   * transfer.
   */
  private static long likelyArrival(LegForecast feeder) {
    return feeder
        .findArrival()
        .map(arrival -> Math.round(arrival.time().quantile(LIKELY)))
        .orElse(feeder.leg().endTime().toEpochSecond());
  }

  private double expectedEnd(Itinerary itinerary) {
    return itinerary.endTime().toEpochSecond()
        + journeys.find(itinerary).map(found -> found.expectedLossSeconds(0)).orElse(0.0);
  }
}
