package org.otparrivals.plugin.times;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.RealTimeState;
import org.opentripplanner.transit.model.timetable.RealTimeTripTimes;
import org.opentripplanner.transit.model.timetable.RealTimeTripTimesBuilder;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.plugin.times.TimetableEdits.Placed;
import org.otparrivals.timetable.TripRun;

/**
 * Our times for one run, laid over what the agency or the timetable says. It remembers what it
 * covers, so that it can be taken off again.
 */
final class TripOverlay {
  /** Nothing is predicted this soon before a trip's end that would be better withdrawn. */
  private static final int ENDING_SECONDS = 120;

  /** A finished trip keeps its times while a rider may still ask about the transfer from it. */
  private static final int KEEP_FINISHED_SECONDS = 1800;

  private final TripRun run;
  private final FeedScopedId tripId;
  private final TripMatch match;
  private final @Nullable TripPattern scheduled;
  private final long dayStart;

  /** Null while the run is cancelled. */
  private @Nullable TripForecast forecast;

  private boolean fresh;
  private @Nullable Placed written;
  private @Nullable Placed covered;

  TripOverlay(TripRun run, String feedId, TransitService graph) {
    this.run = run;
    tripId = new FeedScopedId(feedId, run.trip().id());
    match = TripMatch.of(run, graph, tripId);
    scheduled = match.findProblem().isEmpty() ? graph.findPattern(graph.getTrip(tripId)) : null;
    dayStart = TripMatch.dayStart(graph, run.serviceDate());
  }

  TripRun run() {
    return run;
  }

  boolean isWritten() {
    return written != null;
  }

  /** Sets the times to show; null cancels the run. */
  void show(@Nullable TripForecast wanted) {
    forecast = wanted;
    fresh = true;
  }

  /** Whether a run that has left the forecast did so by reaching its end, and not long ago. */
  boolean hasJustFinished(long now) {
    if (forecast == null || !forecast.hasStarted() || written == null) {
      return false;
    }
    long end = dayStart + written.times().getArrivalTime(written.times().getNumStops() - 1);
    return end <= now + ENDING_SECONDS && now < end + KEEP_FINISHED_SECONDS;
  }

  /** Brings OTP up to date, and tells whether that took a change. */
  boolean write(TimetableEdits edits, SkippingPatterns skipping) {
    if (scheduled == null) {
      return false;
    }
    Placed present = edits.read(scheduled, tripId, run.serviceDate());
    boolean intact = isIntact(present);
    if (intact && !fresh) {
      return false;
    }
    fresh = false;
    Placed base = intact ? Objects.requireNonNull(covered) : present;
    Placed wanted = layOver(base, intact ? present : null, scheduled, skipping);
    covered = base;
    written = wanted;
    Placed shown = wanted == null ? base : wanted;
    if (isSame(shown, present)) {
      return false;
    }
    edits.replace(present, shown, run.serviceDate());
    return true;
  }

  /** Puts back what was covered, unless the agency has written over us since. */
  boolean remove(TimetableEdits edits) {
    if (scheduled == null || covered == null) {
      return false;
    }
    Placed present = edits.read(scheduled, tripId, run.serviceDate());
    boolean intact = isIntact(present);
    if (intact) {
      edits.replace(present, covered, run.serviceDate());
    }
    return intact;
  }

  private boolean isIntact(Placed present) {
    return written != null && isSame(written, present);
  }

  @SuppressWarnings("ReferenceEquality") // The very object tells who wrote it.
  private static boolean isSame(Placed one, Placed other) {
    return one.times() == other.times();
  }

  /** Null where the base is better left as it is. */
  private @Nullable Placed layOver(
      Placed base, @Nullable Placed ours, TripPattern planned, SkippingPatterns skipping) {
    TripTimes<?> under = base.times();
    if (under.isCanceledOrDeleted() || !match.fits(base.pattern(), under)) {
      return null;
    }
    if (forecast == null) {
      return ours != null && ours.times().isCanceled()
          ? ours
          : new Placed(
              base.pattern(), under.createRealTimeFromScheduledTimes().cancelTrip().build());
    }
    long[] times = forecast.times();
    boolean skips = !forecast.skipped().isEmpty() && base.pattern().equals(planned);
    // Without a vehicle we know less of this trip than an agency that reports on it.
    boolean unseen = forecast.vehicle() == null && !forecast.hasStarted();
    if (unseen && !skips && (!under.isScheduled() || hasTimes(under, times))) {
      return null;
    }
    TripPattern pattern = skips ? skipping.get(planned, match, forecast.skipped()) : base.pattern();
    boolean unchanged =
        ours != null
            && ours.pattern().equals(pattern)
            && !ours.times().isCanceled()
            && hasTimes(ours.times(), times)
            && hasProgress(ours.times(), forecast);
    return unchanged ? ours : new Placed(pattern, build(under, forecast, times));
  }

  private boolean hasTimes(TripTimes<?> present, long[] times) {
    for (int position = 0; position < present.getNumStops(); position++) {
      int stop = match.stopAt(position);
      if (dayStart + present.getArrivalTime(position) != times[Events.arrivalAt(stop)]
          || dayStart + present.getDepartureTime(position) != times[Events.departureFrom(stop)]) {
        return false;
      }
    }
    return true;
  }

  private boolean hasProgress(TripTimes<?> present, TripForecast trip) {
    for (int position = 0; position < present.getNumStops(); position++) {
      if (present.hasDeparted(position) != match.stopAt(position) < trip.nextStop()) {
        return false;
      }
    }
    return true;
  }

  /** Our times, with every other fact taken from the agency. */
  private TripTimes<?> build(TripTimes<?> under, TripForecast trip, long[] times) {
    RealTimeTripTimesBuilder builder = under.createRealTimeWithoutScheduledTimes();
    for (int position = 0; position < under.getNumStops(); position++) {
      int stop = match.stopAt(position);
      builder
          .withArrivalTime(position, (int) (times[Events.arrivalAt(stop)] - dayStart))
          .withDepartureTime(position, (int) (times[Events.departureFrom(stop)] - dayStart))
          .withHasArrived(position, Events.arrivalAt(stop) < trip.past().length)
          .withHasDeparted(position, stop < trip.nextStop());
      if (under.isCancelledStop(position) || trip.skipped().get(stop)) {
        builder.withCanceled(position);
      }
      if (under instanceof RealTimeTripTimes) {
        builder
            .withOccupancyStatus(position, under.getOccupancyStatus(position))
            .withStopHeadsign(position, under.getHeadsign(position))
            .withExtraCall(position, under.isExtraCall(position));
      }
    }
    return builder
        .withTripHeadsign(under.getTripHeadsign())
        .withWheelchairAccessibility(under.getWheelchairAccessibility())
        .withRealTimeState(under.isScheduled() ? RealTimeState.UPDATED : under.getRealTimeState())
        .build();
  }
}
