package org.otparrivals.engine;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.otparrivals.forecast.Events;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.Tracker;

/** Picks the runs worth a forecast: those with a live vehicle, and those soon to start. */
final class RunSelector {
  /** A trip unheard of this long after it could have started is left to the timetable. */
  private static final int NO_SHOW_SECONDS = 600;

  /** How late its block can make a trip. */
  private static final int LATEST_START_SECONDS = 3600;

  private final Timetable timetable;
  private final Tracker tracker;
  private final int aheadSeconds;
  private final Map<LocalDate, List<TripRun>> runsByDate = new HashMap<>();

  RunSelector(Timetable timetable, Tracker tracker, int aheadSeconds) {
    this.timetable = timetable;
    this.tracker = tracker;
    this.aheadSeconds = aheadSeconds;
  }

  List<TripRun> select(long now) {
    List<TripRun> runs = new ArrayList<>();
    for (TripRun run : tracker.listRuns()) {
      if (isLive(run, now)) {
        runs.add(run);
      }
    }
    LocalDate today = timetable.dateAt(now);
    runsByDate.keySet().removeIf(date -> date.isBefore(today.minusDays(1)));
    for (int day = -1; day <= 1 && aheadSeconds > 0; day++) {
      for (TripRun run : runsByDate.computeIfAbsent(today.plusDays(day), timetable::listRuns)) {
        if (run.scheduledStart() > now + aheadSeconds) {
          break;
        }
        if (run.scheduledStart() >= now - LATEST_START_SECONDS && isAwaited(run, now)) {
          runs.add(run);
        }
      }
    }
    for (TripRun run : aheadSeconds > 0 ? tracker.listRunsWithAgencyView() : Set.<TripRun>of()) {
      if (run.scheduledStart() < now - LATEST_START_SECONDS && isAnnouncedToStart(run, now)) {
        runs.add(run);
      }
    }
    runs.removeIf(
        run ->
            tracker
                .findStandingView(run, now)
                .filter(view -> view.relationship() != TripRelationship.SCHEDULED)
                .isPresent());
    return runs;
  }

  /** The agency can make a trip later than any block does. */
  private boolean isAnnouncedToStart(TripRun run, long now) {
    if (isLive(run, now) || tracker.hasStarted(run)) {
      return false;
    }
    AgencyView view = tracker.findStandingView(run, now).orElse(null);
    double[] said = view == null ? null : PlainForecasts.findAgencyTimes(run, view);
    return said != null && said[Events.departureFrom(0)] >= now - NO_SHOW_SECONDS;
  }

  private boolean isAwaited(TripRun run, long now) {
    if (isLive(run, now) || tracker.hasStarted(run)) {
      return false;
    }
    return run.scheduledStart() >= now - NO_SHOW_SECONDS
        || tracker.findStandingView(run, now).isPresent()
        || timetable.findPreviousInBlock(run).filter(previous -> isLive(previous, now)).isPresent();
  }

  private boolean isLive(TripRun run, long now) {
    return tracker.findState(run).filter(state -> tracker.isLive(state, now)).isPresent();
  }
}
