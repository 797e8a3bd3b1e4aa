package org.otparrivals.plugin.journey;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.accessibility.Accessibility;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.model.plan.leg.ScheduledTransitLegBuilder;
import org.opentripplanner.routing.algorithm.raptoradapter.transit.request.DefaultTransitDataProviderFilter;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.StopLocation;
import org.opentripplanner.transit.model.timetable.FrequencyEntry;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.utils.time.ServiceDateUtils;
import org.otparrivals.plugin.times.TripMatch;

/** Finds what else goes from a leg's first stop to its last. */
final class LaterDepartures {
  private static final int FURTHEST_SECONDS = 24 * 3600;

  private record Option(
      TripPattern pattern,
      TripTimes<?> times,
      LocalDate date,
      int board,
      int alight,
      long arrival) {}

  private final ScheduledTransitLeg feeder;
  private final ScheduledTransitLeg leg;
  private final Rider rider;
  private final long ready;
  private @Nullable Option best;

  private LaterDepartures(
      ScheduledTransitLeg feeder, ScheduledTransitLeg leg, Rider rider, long ready) {
    this.feeder = feeder;
    this.leg = leg;
    this.rider = rider;
    this.ready = ready;
  }

  /**
   * Of the other trips that leave from {@code ready} on, the first to arrive. Only those count that
   * the request allows, and that the agency lets a rider from the feeder board.
   */
  static Optional<ScheduledTransitLeg> findNext(
      ScheduledTransitLeg feeder, ScheduledTransitLeg leg, double ready, Rider rider) {
    LaterDepartures search = new LaterDepartures(feeder, leg, rider, Math.round(ready));
    var requested = DefaultTransitDataProviderFilter.ofRequest(rider.request());
    StopLocation from = LegStops.board(leg);
    StopLocation to = LegStops.alight(leg);
    for (TripPattern pattern : rider.transit().findPatterns(from, true)) {
      var allowed = requested.createTripFilter(pattern);
      int board = -1;
      for (int position = 0; allowed != null && position < pattern.numberOfStops(); position++) {
        StopLocation stop = pattern.getStop(position);
        if (board >= 0
            && (stop.equals(to) || stop.isPartOfSameStationAs(to))
            && pattern.canAlight(position)) {
          search.consider(pattern, board, position, allowed::test);
          board = -1;
        }
        if (stop.equals(from) && pattern.canBoard(position)) {
          board = position;
        }
      }
    }
    return Optional.ofNullable(search.best).map(search::toLeg);
  }

  private void consider(
      TripPattern pattern, int board, int alight, Predicate<TripTimes<?>> allowed) {
    for (int day = -1; day <= 1; day++) {
      LocalDate date = leg.serviceDate().plusDays(day);
      long dayStart = TripMatch.dayStart(rider.transit(), date);
      if (best != null && best.arrival() < dayStart) {
        return;
      }
      var running = rider.transit().getServiceCodesRunningForDate(date);
      for (TripTimes<?> times : listRuns(pattern, date, board, (int) (ready - dayStart))) {
        long wait = dayStart + times.getDepartureTime(board) - ready;
        long arrival = dayStart + times.getArrivalTime(alight);
        if (wait >= 0
            && wait < FURTHEST_SECONDS
            && (best == null || arrival < best.arrival())
            && running.contains(times.getServiceCode())
            && allowed.test(times)
            && isOpen(times, board, alight)
            && !isForbidden(times, board)) {
          best = new Option(pattern, times, date, board, alight, arrival);
        }
      }
    }
  }

  /**
   * A day's trips but the missed one, and of each headway the first run after a time of that day.
   */
  private List<TripTimes<?>> listRuns(TripPattern pattern, LocalDate date, int board, int seconds) {
    List<TripTimes<?>> runs = new ArrayList<>();
    for (TripTimes<?> times : rider.transit().findTimetable(pattern, date).getTripTimes()) {
      if (!times.getTrip().getId().equals(leg.trip().getId()) || !date.equals(leg.serviceDate())) {
        runs.add(times);
      }
    }
    for (FrequencyEntry headway : pattern.getScheduledTimetable().getFrequencyEntries()) {
      int departure = headway.nextDepartureTime(board, seconds + 1);
      if (departure >= 0) {
        runs.add(headway.materialize(board, departure, true));
      }
    }
    return runs;
  }

  private boolean isOpen(TripTimes<?> times, int board, int alight) {
    boolean barred =
        rider.request().journey().wheelchair()
            && times.getWheelchairAccessibility() == Accessibility.NOT_POSSIBLE;
    return !barred
        && !times.isCanceledOrDeleted()
        && !times.isCancelledStop(board)
        && !times.isCancelledStop(alight);
  }

  private boolean isForbidden(TripTimes<?> times, int board) {
    ConstrainedTransfer rule =
        rider
            .transit()
            .getConstrainedTransferService()
            .findTransfer(
                feeder.trip(),
                feeder.alightStopPosInPattern(),
                LegStops.alight(feeder),
                times.getTrip(),
                board,
                LegStops.board(leg));
    return rule != null && rule.getTransferConstraint().isNotAllowed();
  }

  private ScheduledTransitLeg toLeg(Option option) {
    ZoneId zone = rider.transit().getTimeZone();
    int departure = option.times().getDepartureTime(option.board());
    return new ScheduledTransitLegBuilder<>()
        .withTripPattern(option.pattern())
        .withTripTimes(option.times())
        .withBoardStopIndexInPattern(option.board())
        .withAlightStopIndexInPattern(option.alight())
        .withServiceDate(option.date())
        .withZoneId(zone)
        .withStartTime(ServiceDateUtils.toZonedDateTime(option.date(), zone, departure))
        .withEndTime(Instant.ofEpochSecond(option.arrival()).atZone(zone))
        .build();
  }
}
