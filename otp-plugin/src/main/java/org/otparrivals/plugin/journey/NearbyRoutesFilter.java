package org.otparrivals.plugin.journey;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.routing.api.request.request.JourneyRequest;
import org.opentripplanner.routing.api.request.request.filter.TransitFilter;
import org.opentripplanner.street.model.StreetMode;
import org.opentripplanner.transit.model.network.Route;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.Station;
import org.opentripplanner.transit.model.site.StopLocation;
import org.opentripplanner.transit.model.timetable.TripTimes;

/**
 * One of a request's filters, kept to the routes that call where a page's rides begin or end. A
 * search of those takes a fraction of the time of one of the whole network.
 */
record NearbyRoutesFilter(TransitFilter asked, Set<Route> routes) implements TransitFilter {
  /** The rider's filters, each narrowed. */
  static List<TransitFilter> around(List<Itinerary> page, Rider rider) {
    JourneyRequest journey = rider.request().journey();
    List<TransitFilter> asked = journey.transit().filters();
    // OTP's router of flexible trips refuses any filter that is not of its own classes.
    if (journey.access().mode() == StreetMode.FLEXIBLE
        || journey.egress().mode() == StreetMode.FLEXIBLE) {
      return asked;
    }
    List<Leg> rides =
        page.stream()
            .flatMap(itinerary -> itinerary.legs().stream())
            .filter(Leg::isScheduledTransitLeg)
            .toList();
    Stream<Route> calling =
        rides.stream()
            .flatMap(ride -> Stream.of(LegStops.board(ride), LegStops.alight(ride)))
            .flatMap(NearbyRoutesFilter::withOtherPlatforms)
            .distinct()
            .flatMap(stop -> rider.transit().findRoutes(stop).stream());
    // A route that realtime data added or diverted is not listed at its stops.
    Set<Route> routes =
        Stream.concat(calling, rides.stream().map(Leg::route)).collect(Collectors.toSet());
    return asked.stream().<TransitFilter>map(each -> new NearbyRoutesFilter(each, routes)).toList();
  }

  @Override
  public boolean matchTripPattern(TripPattern pattern) {
    return routes.contains(pattern.getRoute()) && asked.matchTripPattern(pattern);
  }

  @Override
  @SuppressWarnings("rawtypes") // As OTP declares it.
  public boolean matchTripTimes(TripTimes times) {
    return asked.matchTripTimes(times);
  }

  @Override
  public boolean isModeSelective() {
    return asked.isModeSelective();
  }

  private static Stream<StopLocation> withOtherPlatforms(StopLocation stop) {
    Station station = stop.getParentStation();
    return station == null ? Stream.of(stop) : station.getChildStops().stream();
  }
}
