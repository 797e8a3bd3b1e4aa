package org.otparrivals.plugin.journey;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.TripPlan;
import org.opentripplanner.model.plan.legreference.LegReference;
import org.opentripplanner.routing.api.request.RouteRequest;
import org.opentripplanner.routing.api.request.RouteRequestBuilder;
import org.opentripplanner.routing.api.request.request.filter.TransitFilter;
import org.opentripplanner.routing.api.response.RoutingResponse;

/**
 * Searches again with more slack when the best itinerary has a risky transfer. OTP keeps only the
 * last feeder that makes a connection, so the bus before it, which makes it safely, is never on the
 * page.
 */
final class SaferSearch {
  private static final int EXTRA_SLACK_SECONDS = 60;

  /** A safe itinerary that takes much longer, such as tomorrow's first bus, is not offered. */
  private static final Duration LONGEST_DETOUR = Duration.ofHours(1);

  private SaferSearch() {}

  /**
   * Itineraries from the same search window that are not on the page yet and avoid so tight a
   * transfer. Unless {@code everywhere}, they keep to the routes at the page's stops.
   */
  static List<Itinerary> find(Journey gamble, RoutingResponse page, boolean everywhere) {
    RouteRequest request = gamble.rider().request();
    List<Itinerary> shown = page.getTripPlan().itineraries;
    List<TransitFilter> filters =
        everywhere
            ? request.journey().transit().filters()
            : NearbyRoutesFilter.around(shown, gamble.rider());
    int tightest =
        gamble.listTransfers().stream()
            .map(JourneyTransfer::risk)
            .min(Comparator.comparingDouble(TransferRisk::probability))
            .map(TransferRisk::slackSeconds)
            .orElse(0);
    long slack =
        Math.max(tightest, request.preferences().transfer().slack().toSeconds())
            + EXTRA_SLACK_SECONDS;
    RouteRequestBuilder again =
        request
            .copyOf()
            .withJourney(all -> all.withoutDirect().withTransit(each -> each.withFilters(filters)))
            .withPreferences(all -> all.withTransfer(transfer -> transfer.withSlackSec(slack)));
    if (request.searchWindow() == null && page.getMetadata() != null) {
      again.withSearchWindow(page.getMetadata().raptorSearchWindowUsed());
    }
    TripPlan found =
        gamble.rider().planner().routingService().route(again.buildRequest()).getTripPlan();
    Set<List<LegReference>> known =
        shown.stream().map(SaferSearch::ridesOf).collect(Collectors.toSet());
    Duration longest =
        shown.stream()
            .filter(Itinerary::hasTransit)
            .findFirst()
            .orElseThrow()
            .totalDuration()
            .plus(LONGEST_DETOUR);
    return found == null
        ? List.of()
        : found.itineraries.stream()
            .filter(each -> each.numberOfTransfers() > 0 && !known.contains(ridesOf(each)))
            .filter(each -> each.totalDuration().compareTo(longest) <= 0)
            .toList();
  }

  private static List<LegReference> ridesOf(Itinerary itinerary) {
    return itinerary.legs().stream().map(Leg::legReference).filter(Objects::nonNull).toList();
  }
}
