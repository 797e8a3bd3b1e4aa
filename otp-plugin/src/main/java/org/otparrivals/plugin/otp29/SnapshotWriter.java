package org.otparrivals.plugin.otp29;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.transit.model.timetable.Timetable;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.adapter.TimesWriter;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.plugin.otp29.TimetableEdits.Sheet;
import org.otparrivals.timetable.TripRun;

/** Writes into the buffer of OTP's {@code TimetableSnapshotManager}. */
final class SnapshotWriter implements TimesWriter {
  private final String feedId;
  private final OtpInternals otp;
  private final PlannerGraph graph;
  private final TripOverlay.LeftToOtp leftToOtp;
  private final Faults faults;
  private final Timer timer;
  private final ChangedPatterns patterns;
  private Map<TripRun, TripOverlay> overlays = new HashMap<>();
  private List<Group> groups = List.of();

  SnapshotWriter(
      String feedId,
      OtpInternals otp,
      PlannerGraph graph,
      TripOverlay.LeftToOtp leftToOtp,
      Faults faults) {
    this.feedId = feedId;
    this.otp = otp;
    this.faults = faults;
    this.graph = graph;
    this.leftToOtp = leftToOtp;
    patterns = new ChangedPatterns(graph.transit());
    timer = Metrics.timer("arrivals.planner.write", "feed", feedId);
  }

  @Override
  public Report write(Forecast forecast) {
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
    groups = groupOverlays();
    changed += layOver(groups);
    long nanos = System.nanoTime() - start;
    timer.record(Duration.ofNanos(nanos));
    int written = (int) overlays.values().stream().filter(TripOverlay::isWritten).count();
    return new Report(written, changed, nanos / 1e9);
  }

  @Override
  public void restore() {
    TimetableEdits edits = new TimetableEdits(otp);
    layOver(groups.stream().filter(group -> group.mayHaveChanged(edits)).toList());
  }

  /** Counts the trips that had to change. */
  private int layOver(List<Group> some) {
    TimetableEdits edits = new TimetableEdits(otp);
    int changed = 0;
    for (Group group : some) {
      for (TripOverlay overlay : group.overlays) {
        changed +=
            faults.orElse("writing times", () -> overlay.write(edits, patterns), false) ? 1 : 0;
      }
    }
    edits.finish();
    some.forEach(group -> group.remember(edits));
    return changed;
  }

  private List<Group> groupOverlays() {
    Map<Sheet, Group> bySheet = new HashMap<>();
    for (TripOverlay overlay : overlays.values()) {
      overlay
          .findSheet()
          .ifPresent(sheet -> bySheet.computeIfAbsent(sheet, Group::new).overlays.add(overlay));
    }
    return List.copyOf(bySheet.values());
  }

  private static boolean isKept(TripOverlay left, Forecast forecast) {
    // A trip can return under a newly read timetable, and must not get a second overlay.
    boolean isBack = forecast.find(left.run().trip().id(), left.run().serviceDate()).isPresent();
    return !forecast.listTrips().isEmpty() && !isBack && left.hasJustFinished(forecast.issuedAt());
  }

  private void carryOver(
      TripRun run, @Nullable TripForecast trip, TripFacts facts, Map<TripRun, TripOverlay> next) {
    if (run.trip().headways().isEmpty()) {
      TripOverlay known = overlays.remove(run);
      TripOverlay overlay =
          next.computeIfAbsent(
              run, _ -> known == null ? new TripOverlay(run, feedId, graph, leftToOtp) : known);
      overlay.show(trip, facts);
    }
  }

  /** The overlays of one pattern and day. OTP replaces their timetable whenever it changes one. */
  private static final class Group {
    private final Sheet sheet;
    private final List<TripOverlay> overlays = new ArrayList<>();
    private @Nullable Timetable lastSeen;
    private boolean hasMovedTrips;

    Group(Sheet sheet) {
      this.sheet = sheet;
    }

    void remember(TimetableEdits edits) {
      lastSeen = edits.read(sheet);
      hasMovedTrips = overlays.stream().anyMatch(TripOverlay::isInOtherPattern);
    }

    @SuppressWarnings("ReferenceEquality") // The very object tells that nobody has written.
    boolean mayHaveChanged(TimetableEdits edits) {
      return hasMovedTrips || edits.read(sheet) != lastSeen;
    }
  }
}
