package org.otparrivals.plugin.journey;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.plugin.times.TripMatch;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/** What we know of one of OTP's transit legs: the live forecast, or else its history. */
public final class LegForecast {
  private record Known(ForecastSource source, Forecast forecast, TripRun run, TripMatch match) {}

  private final ScheduledTransitLeg leg;
  private final @Nullable Known known;
  private final @Nullable TripForecast live;

  LegForecast(ScheduledTransitLeg leg, Feeds feeds, TransitService graph, boolean useRealtime) {
    this.leg = leg;
    FeedScopedId tripId = leg.trip().getId();
    known =
        feeds
            .find(tripId.getFeedId())
            .flatMap(
                source ->
                    lookUp(
                        source,
                        leg,
                        new PlannerGraph(graph, feeds.consolidatedStops()),
                        useRealtime))
            .orElse(null);
    live =
        known == null
            ? null
            : known.forecast().find(tripId.getId(), leg.serviceDate()).orElse(null);
  }

  ScheduledTransitLeg leg() {
    return leg;
  }

  public Optional<CallEstimate> findDeparture() {
    return canBoard() ? find(leg.boardStopPosInPattern(), false) : Optional.empty();
  }

  public Optional<CallEstimate> findArrival() {
    return canAlight() ? find(leg.alightStopPosInPattern(), true) : Optional.empty();
  }

  boolean canBoard() {
    return callsAt(leg.boardStopPosInPattern());
  }

  boolean canAlight() {
    return callsAt(leg.alightStopPosInPattern());
  }

  /** The feed's time, which in a replay is not the wall clock's. */
  OptionalLong findNow() {
    return known == null ? OptionalLong.empty() : OptionalLong.of(known.source().now());
  }

  boolean callsAt(int position) {
    if (leg.tripTimes().isCanceledOrDeleted() || leg.tripTimes().isCancelledStop(position)) {
      return false;
    }
    // In shadow mode OTP has not been told.
    return known == null
        || (!known.forecast().listCancelled().contains(known.run())
            && !known
                .forecast()
                .facts()
                .getOrDefault(known.run(), TripFacts.NONE)
                .skippedStops()
                .contains(known.match().stopAt(position))
            && (live == null || !live.skipped().get(known.match().stopAt(position))));
  }

  private Optional<CallEstimate> find(int position, boolean arrival) {
    if (known == null) {
      return Optional.empty();
    }
    int stop = known.match().stopAt(position);
    int event = arrival ? Events.arrivalAt(stop) : Events.departureFrom(stop);
    long published = (arrival ? leg.endTime() : leg.startTime()).toEpochSecond();
    boolean isRealtime = leg.tripTimes().isRealTimeUpdated(position);
    if (live != null) {
      Distribution time = live.distribution(event);
      // Where OTP has kept the agency's time for a trip yet to start, that stands, with our spread.
      boolean agencyStands =
          isRealtime
              && !live.hasStarted()
              && (live.vehicle() == null ? published != live.time(event) : published > time.p95());
      return Optional.of(
          new CallEstimate(
              agencyStands ? centred(time, published) : time,
              Basis.LIVE,
              event < live.past().length,
              live,
              stop));
    }
    if (isRealtime) {
      // Usual delays say nothing of a trip that is known to run otherwise.
      return published <= known.source().now()
          ? Optional.of(CallEstimate.of(Distribution.certain(published), Basis.LIVE, true))
          : Optional.empty();
    }
    // Nor do they tell how a call that is over turned out.
    long now = known.source().now();
    return known
        .source()
        .delays()
        .find(known.run(), event)
        .filter(time -> time.p95() >= now)
        .map(time -> CallEstimate.of(time, Basis.HISTORY, false));
  }

  private static Optional<Known> lookUp(
      ForecastSource source, ScheduledTransitLeg leg, PlannerGraph graph, boolean useRealtime) {
    Timetable timetable = source.timetable();
    FeedScopedId tripId = leg.trip().getId();
    Forecast forecast = useRealtime ? source.forecast() : Forecast.empty(0);
    return forecast
        .find(tripId.getId(), leg.serviceDate())
        .map(TripForecast::run)
        .or(
            () ->
                timetable
                    .findTrip(tripId.getId())
                    .map(trip -> timetable.run(trip, leg.serviceDate())))
        .filter(run -> run.trip().headways().isEmpty())
        .map(run -> new Known(source, forecast, run, TripMatch.of(run, graph, tripId)))
        .filter(found -> found.match().fits(leg.tripPattern(), leg.tripTimes()));
  }

  private static Distribution centred(Distribution time, long median) {
    return new Distribution(
        Arrays.stream(time.quantiles()).map(each -> each - time.median() + median).toArray());
  }
}
