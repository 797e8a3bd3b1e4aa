package org.otparrivals.plugin.journey;

import jakarta.inject.Inject;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.model.GenericLocation;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.SortOrder;
import org.opentripplanner.model.plan.TripPlan;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.model.plan.paging.cursor.PageCursor;
import org.opentripplanner.routing.api.RoutingService;
import org.opentripplanner.routing.api.request.RouteRequest;
import org.opentripplanner.routing.api.request.RouteRequestBuilder;
import org.opentripplanner.routing.api.request.RouteViaRequest;
import org.opentripplanner.routing.api.response.RoutingResponse;
import org.opentripplanner.routing.api.response.ViaRoutingResponse;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.otparrivals.input.BadInputException;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.Feeds;

/**
 * One HTTP request's routing service. It plans with OTP's, and remembers which itinerary each leg
 * belongs to, so that GraphQL fields can judge a transfer when a client asks for them.
 */
public final class Journeys implements RoutingService {
  /** What all requests share. */
  public record Parts(
      Feeds feeds, TransferJudge judge, TransferWalks walks, Ranking ranking, Faults faults) {
    @Inject
    public Parts {}
  }

  private final Parts parts;
  private final OtpServerRequestContext planner;
  private final Map<Object, Journey> byPart = Collections.synchronizedMap(new IdentityHashMap<>());
  private final AtomicInteger rechecks = new AtomicInteger();

  public Journeys(Parts parts, OtpServerRequestContext planner) {
    this.parts = parts;
    this.planner = planner;
  }

  @Override
  public RoutingResponse route(RouteRequest request) {
    RoutingResponse response = planner.routingService().route(request);
    return parts.faults().orElse("ranking", () -> rank(response, request), response);
  }

  @Override
  @SuppressWarnings("deprecation") // OTP still serves it.
  public ViaRoutingResponse route(RouteViaRequest request) {
    ViaRoutingResponse response = planner.routingService().route(request);
    parts.faults().guard("ranking", () -> remember(response, request));
    return response;
  }

  public Optional<Journey> find(Itinerary itinerary) {
    return Optional.ofNullable(byPart.get(itinerary));
  }

  public Optional<JourneyTransfer> findTransferOnto(Leg leg) {
    return Optional.ofNullable(byPart.get(leg)).flatMap(journey -> journey.findTransferOnto(leg));
  }

  /** Empty for a leg that is not on a scheduled vehicle. */
  public Optional<LegForecast> findForecast(Leg leg) {
    Journey journey = byPart.get(leg);
    Rider rider =
        journey == null ? new Rider(planner.defaultRouteRequest(), planner) : journey.rider();
    return leg instanceof ScheduledTransitLeg ride
        ? Optional.of(forecast(ride, rider))
        : Optional.empty();
  }

  /** A journey planned earlier, as it stands now. Throws {@link BadInputException} for a bad id. */
  public JourneyCheck recheck(List<String> legIds, @Nullable Double walkSpeed, boolean wheelchair) {
    if (rechecks.incrementAndGet() > PlannedLegs.MOST_JOURNEYS) {
      throw new BadInputException(
          "A request may recheck at most " + PlannedLegs.MOST_JOURNEYS + " journeys.");
    }
    if (walkSpeed != null && !(walkSpeed >= 0.1 && walkSpeed <= 10)) {
      throw new BadInputException("walkSpeed must be from 0.1 to 10 metres a second.");
    }
    RouteRequestBuilder request =
        planner
            .defaultRouteRequest()
            .copyOf()
            .withJourney(journey -> journey.withWheelchair(wheelchair));
    if (walkSpeed != null) {
      request.withPreferences(all -> all.withWalk(walk -> walk.withSpeed(walkSpeed)));
    }
    List<Leg> legs = PlannedLegs.resolve(legIds, planner.transitService(), parts.feeds());
    request
        .withFrom(GenericLocation.fromStopId(LegStops.board(legs.getFirst()).getId()))
        .withTo(GenericLocation.fromStopId(LegStops.alight(legs.getLast()).getId()));
    Journey journey = new Journey(legs, false, this, new Rider(request.buildRequest(), planner));
    legs.forEach(leg -> byPart.put(leg, journey));
    return new JourneyCheck(journey, this);
  }

  /** The leg of an id from {@link JourneyTransfer#findLegId}, with the transfer onto it. */
  public Optional<Leg> findLeg(String id) {
    try {
      return TransferLegId.parse(id)
          .map(
              named ->
                  recheck(
                          List.of(named.feederId(), named.legId()),
                          named.walkSpeed(),
                          named.wheelchair())
                      .legs()
                      .getLast());
    } catch (BadInputException _) {
      // OTP answers for the leg alone.
      return Optional.empty();
    }
  }

  TransferJudge judge() {
    return parts.judge();
  }

  TransferWalks walks() {
    return parts.walks();
  }

  LegForecast forecast(ScheduledTransitLeg leg, Rider rider) {
    boolean useRealtime = !rider.request().preferences().transit().ignoreRealtimeUpdates();
    return new LegForecast(leg, parts.feeds(), rider.transit(), useRealtime);
  }

  private RoutingResponse rank(RoutingResponse response, RouteRequest request) {
    TripPlan plan = response.getTripPlan();
    if (plan == null) {
      return response;
    }
    Map<Itinerary, Journey> journeys = new LinkedHashMap<>();
    plan.itineraries.forEach(itinerary -> journeys.put(itinerary, remember(itinerary, request)));
    parts
        .ranking()
        .findGamble(journeys.values())
        .map(
            gamble ->
                parts
                    .faults()
                    .orElse(
                        "safer search",
                        () -> SaferSearch.find(gamble, response, parts.ranking().dropsRisky()),
                        List.<Itinerary>of()))
        .orElse(List.of())
        .forEach(itinerary -> journeys.put(itinerary, remember(itinerary, request)));
    boolean arriveBy = request.itinerariesSortOrder() == SortOrder.STREET_AND_DEPARTURE_TIME;
    List<Itinerary> ranked = parts.ranking().apply(journeys, arriveBy);
    PageCursor previous = response.getPreviousPageCursor();
    PageCursor next = response.getNextPageCursor();
    PageCursor asked = request.pageCursor();
    boolean forward = asked == null ? !arriveBy : asked.type().isNext();
    PageCursor onward = forward ? next : previous;
    if (ranked.equals(plan.itineraries) || onward == null) {
      return response;
    }
    Page page =
        Page.of(
            new Page(plan.itineraries, onward), ranked, request.numItineraries(), asked == null);
    return new RoutingResponse(
        new TripPlan(plan.from, plan.to, plan.date, page.itineraries()),
        forward ? previous : page.onward(),
        forward ? page.onward() : next,
        response.getMetadata(),
        response.getRoutingErrors(),
        response.getDebugTimingAggregator());
  }

  private void remember(ViaRoutingResponse response, RouteViaRequest via) {
    RouteRequest request = via.routeRequestFirstSegment().withTo(via.to()).buildRequest();
    response.getItineraries().stream()
        .flatMap(List::stream)
        .forEach(each -> remember(each, request));
  }

  private Journey remember(Itinerary itinerary, RouteRequest request) {
    Journey journey = new Journey(itinerary.legs(), true, this, new Rider(request, planner));
    byPart.put(itinerary, journey);
    journey.rides().forEach(leg -> byPart.put(leg, journey));
    return journey;
  }
}
