package org.otparrivals.plugin.times;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.transit.service.DefaultTransitService;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.timetable.TripRun;

/** Keeps OTP's times for one feed equal to a forecast. Call it on OTP's writer thread only. */
final class TimesWriter {
  /** What a pass over the trips did: how many carry our times, and how many it had to change. */
  record Report(int trips, int changed, double seconds) {}

  private final String feedId;
  private final OtpInternals otp;
  private final TransitService graph;
  private final Faults faults;
  private final Timer timer;
  private final ChangedPatterns patterns;
  private Map<TripRun, TripOverlay> overlays = new HashMap<>();

  TimesWriter(String feedId, OtpInternals otp, Faults faults) {
    this.feedId = feedId;
    this.otp = otp;
    this.faults = faults;
    graph = new DefaultTransitService(otp.application().timetableRepository());
    patterns = new ChangedPatterns(graph);
    timer = Metrics.timer("arrivals.planner.write", "feed", feedId);
  }

  /** Writes the trips that changed, and gives those that left the forecast back to the agency. */
  Report write(Forecast forecast) {
    long start = System.nanoTime();
    Map<TripRun, TripOverlay> next = HashMap.newHashMap(overlays.size());
    for (TripForecast trip : forecast.listTrips()) {
      carryOver(trip.run(), trip, forecast.facts().getOrDefault(trip.run(), TripFacts.NONE), next);
    }
    forecast
        .facts()
        .forEach(
            (run, facts) -> {
              TripOverlay known = overlays.get(run);
              boolean finished =
                  known != null
                      && facts.relationship() == TripRelationship.SCHEDULED
                      && isKept(known, forecast);
              if (!next.containsKey(run) && !finished) {
                carryOver(run, null, facts, next);
              }
            });
    TimetableEdits removals = new TimetableEdits(otp);
    int changed = 0;
    for (TripOverlay left : overlays.values()) {
      if (isKept(left, forecast)) {
        next.put(left.run(), left);
      } else {
        changed += faults.orElse("writing times", () -> left.remove(removals), false) ? 1 : 0;
      }
    }
    overlays = next;
    removals.finish();
    changed += restore();
    long nanos = System.nanoTime() - start;
    timer.record(Duration.ofNanos(nanos));
    int written = (int) overlays.values().stream().filter(TripOverlay::isWritten).count();
    return new Report(written, changed, nanos / 1e9);
  }

  /** Lays our times again over whatever the agency's updater has written. Counts the changes. */
  int restore() {
    TimetableEdits edits = new TimetableEdits(otp);
    int changed = 0;
    for (TripOverlay overlay : overlays.values()) {
      changed +=
          faults.orElse("writing times", () -> overlay.write(edits, patterns), false) ? 1 : 0;
    }
    edits.finish();
    return changed;
  }

  private static boolean isKept(TripOverlay left, Forecast forecast) {
    // The trip may be back under a newly read timetable, and two overlays would fight over it.
    boolean isBack = forecast.find(left.run().trip().id(), left.run().serviceDate()).isPresent();
    return !forecast.listTrips().isEmpty() && !isBack && left.hasJustFinished(forecast.issuedAt());
  }

  private void carryOver(
      TripRun run, @Nullable TripForecast trip, TripFacts facts, Map<TripRun, TripOverlay> next) {
    if (run.trip().headways().isEmpty()) {
      TripOverlay known = overlays.remove(run);
      TripOverlay overlay =
          next.computeIfAbsent(
              run, _ -> known == null ? new TripOverlay(run, feedId, graph) : known);
      overlay.show(trip, facts);
    }
  }
}
