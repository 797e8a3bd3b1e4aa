package org.otparrivals.tracking;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** Finds the run that a report belongs to, from whatever the feed says of it. */
final class RunResolver {
  /** A run further than this from a report is another day's. */
  static final int NEAR_SECONDS = 6 * 3600;

  private static final int DAY_SECONDS = 86_400;

  private final Timetable timetable;
  private final ShapeMatcher matcher;
  private final TripLookup trips;
  private final Fleet fleet;
  private final RunGuesser guesser;
  private final DropCounts drops;

  RunResolver(Timetable timetable, Fleet fleet, ShapeMatcher matcher, DropCounts drops) {
    this.timetable = timetable;
    this.fleet = fleet;
    trips = new TripLookup(timetable);
    this.drops = drops;
    this.matcher = matcher;
    guesser = new RunGuesser(timetable, fleet, matcher);
  }

  /** The run of a position; one that names no single run is matched by place, heading and time. */
  @Nullable TripRun resolve(PositionReport report, @Nullable TripState current) {
    TripReference reference = report.trip();
    if (current != null
        && current.run().trip().id().equals(reference.tripId())
        && isSameRun(current.run(), report)) {
      return current.run();
    }
    List<Trip> candidates = trips.listNamed(reference, report.time());
    if (reference.tripId() == null && candidates.isEmpty()) {
      candidates = trips.listOfRoute(reference);
    } else if (reference.tripId() != null
        && (candidates.isEmpty()
            || (candidates.size() == 1
                && startOf(candidates.getFirst(), reference) != TripReference.NO_START))) {
      return resolve(
          reference,
          candidates.isEmpty() ? null : candidates.getFirst(),
          report.vehicleId(),
          report.time(),
          run -> {
            ShapeMatcher.Match match = matcher.locate(run, report);
            return match == null ? Double.NaN : report.time() - run.scheduledAt(match.meters());
          });
    }
    TripRun run = guesser.guess(candidates, report, current);
    if (run == null) {
      drops.add(
          candidates.isEmpty() ? DropReason.UNKNOWN_ROUTE : DropReason.NO_TRIP_OF_ROUTE,
          "vehicle " + report.vehicleId() + " on route " + reference.routeId());
    }
    return run;
  }

  /** The run of a stop's report; that of a headway trip without a start time is the vehicle's. */
  @Nullable TripRun resolve(StopReport report) {
    Trip trip = trips.find(report.trip(), report.time(), Stream.of(report.stop()));
    if (trip == null
        || startOf(trip, report.trip()) != TripReference.NO_START
        || report.vehicleId().isEmpty()) {
      return resolve(
          report.trip(),
          trip,
          report.vehicleId(),
          report.time(),
          run -> delayAt(run, report.stop(), (double) report.time()));
    }
    TripRun run = guesser.guess(trip, report, fleet.findLatest(report.vehicleId()));
    if (run == null) {
      drops.add(DropReason.NO_HEADWAY_RUN, trip.id());
    }
    return run;
  }

  /**
   * Unlike a sighting, an update may well be about another day: tomorrow's cancellation must not
   * cancel today's run. So its date is overruled only where it is plainly a slip.
   */
  boolean isForAnotherDay(AgencyUpdate update) {
    LocalDate stated = update.trip().serviceDate();
    Trip trip = trips.find(update);
    if (stated == null || trip == null || !timetable.runsOn(trip, stated)) {
      return false;
    }
    int start = startOf(trip, update.trip());
    if (start == TripReference.NO_START) {
      return false;
    }
    TripRun run = findNearest(trip, start, stated, update.time(), each -> delayOf(each, update));
    if (run == null || stated.equals(run.serviceDate())) {
      return run == null;
    }
    boolean byCalendar = stated.equals(timetable.dateAt(run.scheduledEnd()));
    boolean timedNow = update.calls().stream().anyMatch(call -> isNear(run, call.time()));
    boolean overdue =
        stated.isBefore(run.serviceDate())
            && update.calls().stream()
                .anyMatch(call -> Double.isNaN(call.time()) && !call.skipped());
    return !byCalendar && (update.cancelled() || !(timedNow || overdue));
  }

  @Nullable TripRun resolve(AgencyUpdate update) {
    return resolve(
        update.trip(),
        trips.find(update),
        update.vehicleId(),
        update.time(),
        run -> delayOf(run, update));
  }

  /** The stated date counts only if its run is near in time; else the nearest run is meant. */
  private @Nullable TripRun resolve(
      TripReference reference,
      @Nullable Trip trip,
      String vehicleId,
      long time,
      ToDoubleFunction<TripRun> delayOn) {
    if (trip == null) {
      countUnknown(reference);
      return null;
    }
    int start = startOf(trip, reference);
    if (start == TripReference.NO_START) {
      TripState current = fleet.findLatest(vehicleId);
      if (current != null && current.run().trip() == trip && isNear(current.run(), (double) time)) {
        return current.run();
      }
      drops.add(DropReason.NO_START_TIME, trip.id());
      return null;
    }

    TripRun run = findNearest(trip, start, reference.serviceDate(), time, delayOn);
    if (run == null) {
      drops.add(DropReason.NOT_RUNNING, trip.id() + " at " + Instant.ofEpochSecond(time));
    } else if (isFarFrom(run, reference.serviceDate())) {
      drops.add(DropReason.WRONG_DATE, trip.id() + " on " + reference.serviceDate());
      return null;
    }
    return run;
  }

  static List<LocalDate> listDatesAround(Timetable timetable, long time) {
    LocalDate today = timetable.dateAt(time);
    List<LocalDate> dates = new ArrayList<>(List.of(today, today.minusDays(1), today.plusDays(1)));
    int daysBack = Math.max(2, (timetable.latestEndSeconds() + NEAR_SECONDS) / DAY_SECONDS + 1);
    for (int back = 2; back <= daysBack; back++) {
      dates.add(today.minusDays(back));
    }
    return dates;
  }

  /** Saves the search for a vehicle that is where it was a moment ago. */
  private boolean isSameRun(TripRun run, PositionReport report) {
    return run.trip().headways().isEmpty()
        && run.secondsFrom(report.time()) < RunGuesser.GUESS_SECONDS
        && !isFarFrom(run, report.trip().serviceDate());
  }

  private void countUnknown(TripReference reference) {
    if (reference.tripId() == null) {
      drops.add(DropReason.NO_TRIP_BY_START, "route " + reference.routeId());
    } else {
      String known = timetable.listTrips().stream().findFirst().map(Trip::id).orElse("none");
      drops.add(
          DropReason.UNKNOWN_TRIP, reference.tripId() + " (the GTFS has ids like " + known + ")");
    }
  }

  static int startOf(Trip trip, TripReference reference) {
    return trip.headways().isEmpty() ? trip.startSeconds() : reference.startSeconds();
  }

  /** A trip of several days has several runs under way, and its delay on each tells them apart. */
  private @Nullable TripRun findNearest(
      Trip trip,
      int start,
      @Nullable LocalDate stated,
      long time,
      ToDoubleFunction<TripRun> delayOn) {
    TripRun nearest = null;
    for (LocalDate date : listDatesAround(timetable, time)) {
      TripRun run = timetable.runsOn(trip, date) ? timetable.run(trip, date, start) : null;
      if (run != null && run.secondsFrom(time) <= NEAR_SECONDS) {
        if (date.equals(stated)) {
          return run;
        }
        if (nearest == null) {
          nearest = run;
        } else {
          double gain =
              Math.abs(delayOn.applyAsDouble(nearest)) - Math.abs(delayOn.applyAsDouble(run));
          nearest =
              (Double.isNaN(gain) ? run.secondsFrom(time) < nearest.secondsFrom(time) : gain > 0)
                  ? run
                  : nearest;
        }
      }
    }
    return nearest;
  }

  private static double delayAt(TripRun run, StopReference stop, double time) {
    int index = StopResolver.resolve(run, stop, 0, run.stopCount(), time);
    return index < 0 ? Double.NaN : time - run.scheduledArrival(index);
  }

  private static double delayOf(TripRun run, AgencyUpdate update) {
    if (update.calls().isEmpty()) {
      return Double.NaN;
    }
    AgencyUpdate.Call first = update.calls().getFirst();
    return delayAt(
        run, first.stop(), Double.isNaN(first.time()) ? (double) update.time() : first.time());
  }

  private static boolean isNear(TripRun run, double time) {
    return !Double.isNaN(time) && run.secondsFrom((long) time) <= NEAR_SECONDS;
  }

  /**
   * One day's difference is allowed: feeds give the calendar's date, or UTC's, in place of the
   * service day.
   */
  private boolean isFarFrom(TripRun run, @Nullable LocalDate stated) {
    return stated != null
        && !stated.equals(run.serviceDate())
        && (stated.isBefore(run.serviceDate().minusDays(1))
            || stated.isAfter(timetable.dateAt(run.scheduledEnd()).plusDays(1)));
  }
}
