package org.otparrivals.plugin.otp29;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.RealTimeState;
import org.opentripplanner.transit.model.timetable.RealTimeTripTimes;
import org.opentripplanner.transit.model.timetable.RealTimeTripTimesBuilder;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.plugin.otp29.TimetableEdits.Placed;
import org.otparrivals.plugin.otp29.TimetableEdits.Sheet;
import org.otparrivals.plugin.times.TripMatch;
import org.otparrivals.timetable.TripRun;

/**
 * Our times for one run, laid over what the agency or the timetable says. It remembers what it
 * covers, so that it can be taken off again.
 */
final class TripOverlay {
  /** A run that leaves the forecast this soon before its end is taken to have finished. */
  private static final int ENDING_SECONDS = 120;

  /** A finished trip keeps its times while a rider may still ask about the transfer from it. */
  private static final int KEEP_FINISHED_SECONDS = 1800;

  /**
   * If OTP's own updater starts the trip this much later than we do, it has news that did not reach
   * us.
   */
  private static final int UNHEARD_DELAY_SECONDS = 180;

  /**
   * What OTP's own updaters keep up to date for a feed, so that we must not write it.
   *
   * @param facts we hear of cancellations and changed stops through OTP, and so after it
   * @param progress SIRI says which stops are reached and left
   */
  record LeftToOtp(boolean facts, boolean progress) {}

  private final TripRun run;
  private final LeftToOtp leftToOtp;
  private final FeedScopedId tripId;
  private final TripMatch match;
  private final @Nullable TripPattern scheduled;
  private final long dayStart;

  /** Null while there are only facts to show. */
  private @Nullable TripForecast forecast;

  private TripFacts facts = TripFacts.NONE;

  private boolean fresh;
  private @Nullable Placed written;
  private @Nullable Placed covered;

  TripOverlay(TripRun run, String feedId, PlannerGraph planned, LeftToOtp leftToOtp) {
    TransitService graph = planned.transit();
    this.leftToOtp = leftToOtp;
    this.run = run;
    tripId = new FeedScopedId(feedId, run.trip().id());
    match = TripMatch.of(run, planned, tripId);
    scheduled = match.findProblem().isEmpty() ? graph.findPattern(graph.getTrip(tripId)) : null;
    dayStart = TripMatch.dayStart(graph, run.serviceDate());
  }

  TripRun run() {
    return run;
  }

  /** Empty if the graph has no such trip. */
  Optional<Sheet> findSheet() {
    return Optional.ofNullable(scheduled).map(pattern -> new Sheet(pattern, run.serviceDate()));
  }

  /** Whether the agency or we have moved the trip out of its scheduled pattern. */
  boolean isInOtherPattern() {
    Placed shown = written == null ? covered : written;
    return shown != null && !shown.pattern().equals(scheduled);
  }

  boolean isWritten() {
    return written != null;
  }

  /** Sets the times to show, if any, and the agency's facts. */
  void show(@Nullable TripForecast wanted, TripFacts known) {
    forecast = wanted;
    fresh = true;
    if (leftToOtp.facts()) {
      return;
    }
    facts =
        wanted == null || wanted.skipped().isEmpty()
            ? known
            : new TripFacts(
                known.relationship(),
                wanted.skipped().stream().boxed().collect(Collectors.toSet()),
                known.assignedStopIds());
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
  boolean write(TimetableEdits edits, ChangedPatterns patterns) {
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
    Placed wanted = layOver(base, intact ? present : null, scheduled, patterns);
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
      Placed base, @Nullable Placed ours, TripPattern planned, ChangedPatterns patterns) {
    TripTimes<?> under = base.times();
    if (under.isCanceledOrDeleted()
        || facts.isLeftToAgency()
        || !match.fits(base.pattern(), under)) {
      return null;
    }
    if (facts.relationship().isCancelled()) {
      RealTimeTripTimesBuilder gone = under.createRealTimeFromScheduledTimes();
      TripTimes<?> times =
          (facts.relationship() == TripRelationship.DELETED ? gone.deleteTrip() : gone.cancelTrip())
              .build();
      return ours != null && ours.times().getRealTimeState() == times.getRealTimeState()
          ? ours
          : new Placed(base.pattern(), times);
    }
    TripPattern pattern =
        facts.equals(TripFacts.NONE) || !base.pattern().equals(planned)
            ? base.pattern()
            : patterns.get(planned, match, facts);
    TripForecast trip = forecast == null || knowsLessThan(under, forecast) ? null : forecast;
    if (trip == null && pattern.equals(base.pattern())) {
      return null;
    }
    long[] times = trip == null ? timesOf(under) : keepRecorded(under, trip.times());
    int pastEvents = trip == null ? 0 : trip.past().length;
    boolean unchanged =
        ours != null
            && ours.pattern().equals(pattern)
            && !ours.times().isCanceledOrDeleted()
            && hasTimes(ours.times(), times)
            && (leftToOtp.progress() || hasProgress(ours.times(), pastEvents));
    return unchanged ? ours : new Placed(pattern, build(under, pastEvents, times));
  }

  /** OTP's own updater may read a feed that we were not given. */
  private boolean knowsLessThan(TripTimes<?> under, TripForecast trip) {
    if (trip.hasStarted()) {
      return false;
    }
    if (trip.vehicle() == null && trip.measuredAt() == 0) {
      return !under.isScheduled() || hasTimes(under, trip.times());
    }
    return !under.isScheduled()
        && dayStart + under.getDepartureTime(0)
            > trip.time(Events.departureFrom(match.stopAt(0))) + UNHEARD_DELAY_SECONDS;
  }

  /**
   * The agency's times up to the last event that it has recorded, and ours after that. Where a
   * recorded time is later than we thought, the events after it give way.
   */
  private long[] keepRecorded(TripTimes<?> under, long[] ours) {
    int recorded = -1;
    for (int position = 0; position < under.getNumStops(); position++) {
      if (under.hasDeparted(position)) {
        recorded = Events.departureFrom(match.stopAt(position));
      } else if (under.hasArrived(position)) {
        recorded = Events.arrivalAt(match.stopAt(position));
      }
    }
    if (recorded < 0) {
      return ours;
    }
    long[] times = timesOf(under);
    for (int event = recorded + 1; event < times.length; event++) {
      long planned = Events.scheduled(run, event) - Events.scheduled(run, event - 1);
      long least = Math.min(ours[event] - ours[event - 1], planned / 2);
      times[event] = Math.max(ours[event], times[event - 1] + least);
    }
    return times;
  }

  private long[] timesOf(TripTimes<?> present) {
    long[] times = new long[2 * run.stopCount()];
    for (int position = 0; position < present.getNumStops(); position++) {
      times[Events.arrivalAt(match.stopAt(position))] = dayStart + present.getArrivalTime(position);
      times[Events.departureFrom(match.stopAt(position))] =
          dayStart + present.getDepartureTime(position);
    }
    return times;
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

  private boolean hasProgress(TripTimes<?> present, int pastEvents) {
    for (int position = 0; position < present.getNumStops(); position++) {
      if (present.hasDeparted(position) != match.stopAt(position) < Events.stopOf(pastEvents)) {
        return false;
      }
    }
    return true;
  }

  /** Our times, with every other fact taken from the agency. */
  private TripTimes<?> build(TripTimes<?> under, int pastEvents, long[] times) {
    RealTimeTripTimesBuilder builder = under.createRealTimeWithoutScheduledTimes();
    for (int position = 0; position < under.getNumStops(); position++) {
      int stop = match.stopAt(position);
      builder
          .withArrivalTime(position, (int) (times[Events.arrivalAt(stop)] - dayStart))
          .withDepartureTime(position, (int) (times[Events.departureFrom(stop)] - dayStart))
          .withHasArrived(
              position,
              leftToOtp.progress()
                  ? under.hasArrived(position)
                  : Events.arrivalAt(stop) < pastEvents)
          .withHasDeparted(
              position,
              leftToOtp.progress()
                  ? under.hasDeparted(position)
                  : stop < Events.stopOf(pastEvents));
      if (under.isPredictionInaccurate(position)) {
        builder.withInaccuratePredictions(position);
      }
      if (under.isCancelledStop(position) || facts.skippedStops().contains(stop)) {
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
