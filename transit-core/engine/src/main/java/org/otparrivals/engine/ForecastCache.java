package org.otparrivals.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;

/**
 * Caches the forecasts of trips that start later and have no reports of their own. They outnumber
 * the trips under way and change slowly, so each is renewed only after a small part of the time
 * until its start.
 */
final class ForecastCache {
  private static final int WAIT_PARTS = 15;
  private static final int LONGEST_SECONDS = 300;

  private Map<TripRun, TripForecast> kept = Map.of();

  /** The last forecast of a run, if it may stand for another cycle. */
  @Nullable TripForecast find(TripRun run, long now, Tracker tracker) {
    TripForecast last = kept.get(run);
    if (last == null
        || tracker.findState(run).isPresent()
        || tracker.findStandingView(run, now).isPresent()) {
      return null;
    }
    double wait =
        Math.min(run.scheduledStart(), last.issuedAt() + (double) last.ahead().get(0, 0)) - now;
    long age = now - last.issuedAt();
    return age >= 0 && age < Math.min(wait / WAIT_PARTS, LONGEST_SECONDS) ? last : null;
  }

  /** A forecast that followed an update must go when the update does, so it is not kept. */
  void keep(List<TripForecast> published, Tracker tracker, long now) {
    kept = HashMap.newHashMap(published.size());
    for (TripForecast trip : published) {
      if (!trip.hasStarted()
          && trip.vehicle() == null
          && tracker.findStandingView(trip.run(), now).isEmpty()) {
        kept.put(trip.run(), trip);
      }
    }
  }
}
