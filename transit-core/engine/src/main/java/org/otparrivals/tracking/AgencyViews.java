package org.otparrivals.tracking;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.TripReference;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.TripRun;

/**
 * What the agency says of each run. A view stands until the feed withdraws it or is no longer
 * served, however long ago it was sent.
 */
final class AgencyViews {
  /**
   * The fields by which a withdrawal names an update. Its run is not looked up again, since a later
   * lookup could find another day's.
   */
  private record Subject(TripReference trip, String vehicleId, TripRelationship relationship) {
    static Subject of(AgencyUpdate update) {
      return new Subject(update.trip(), update.vehicleId(), update.relationship());
    }
  }

  /**
   * A view, and what is remembered of the run's earlier ones.
   *
   * @param expected by stop, when the agency last expected the vehicle to leave while it had not
   * @param backwardShare the fading share of the run's updates whose times ran backwards
   */
  private record Entry(Subject subject, AgencyView view, double[] expected, double backwardShare) {}

  /**
   * These two are set so that one update with backward times is forgiven, and two in a row mark the
   * agency's times as unreliable.
   */
  private static final double NEWEST_SHARE = 0.3;

  private static final double GUESSING_SHARE = 0.31;

  private final int silenceSeconds;
  private final Map<TripRun, Entry> updates = new LinkedHashMap<>();
  private final Map<TripRun, Entry> modifications = new LinkedHashMap<>();
  private final Map<Subject, TripRun> runs = new HashMap<>();
  private long servedAt;

  AgencyViews(int silenceSeconds) {
    this.silenceSeconds = silenceSeconds;
  }

  /** The view of the run's last update, whatever its age. */
  @Nullable AgencyView findLatest(TripRun run) {
    Entry entry = updates.get(run);
    return entry == null ? null : entry.view();
  }

  @Nullable AgencyView findStanding(TripRun run, long now) {
    AgencyView view = findLatest(run);
    Entry modification = modifications.isEmpty() ? null : modifications.get(run);
    if (now - servedAt > silenceSeconds) {
      return null;
    }
    return modification == null || (view != null && view.cancelled()) ? view : modification.view();
  }

  Set<TripRun> listRuns() {
    if (modifications.isEmpty()) {
      return Collections.unmodifiableSet(updates.keySet());
    }
    Set<TripRun> all = new LinkedHashSet<>(updates.keySet());
    all.addAll(modifications.keySet());
    return Collections.unmodifiableSet(all);
  }

  /**
   * How much later the agency expected the vehicle to leave the last stop that both have a time
   * for.
   */
  double overstatedSeconds(TripRun run, @Nullable TripState state) {
    Entry entry = updates.get(run);
    if (entry != null && (entry.backwardShare() > GUESSING_SHARE || entry.view().runsBackwards())) {
      return Double.POSITIVE_INFINITY;
    }
    // Times that came from the updates themselves cannot contradict them.
    if (entry == null || state == null || state.knownOnlyFromUpdates) {
      return 0;
    }
    for (int stop = state.lastLeft(); stop >= 0; stop--) {
      double overstated = entry.expected()[stop] - state.leftAt(stop);
      if (!Double.isNaN(overstated)) {
        return overstated;
      }
    }
    return 0;
  }

  void put(TripRun run, AgencyUpdate update, AgencyView view, @Nullable TripState state) {
    Subject subject = Subject.of(update);
    Entry before = tableOf(subject).get(run);
    double backwardShare = before == null ? 0 : before.backwardShare();
    backwardShare += NEWEST_SHARE * ((view.runsBackwards() ? 1 : 0) - backwardShare);
    double[] expected = new double[run.stopCount()];
    double[] said = view.propagatedTimes(run);
    for (int stop = 0; stop < expected.length; stop++) {
      boolean kept =
          (state != null && stop <= state.lastLeft()) || Double.isNaN(said[2 * stop + 1]);
      expected[stop] =
          !kept ? said[2 * stop + 1] : before == null ? Double.NaN : before.expected()[stop];
    }
    tableOf(subject).put(run, new Entry(subject, view, expected, backwardShare));
    if (before != null) {
      runs.remove(before.subject(), run);
    }
    runs.put(subject, run);
    confirm(update.time());
  }

  /** The run whose view a withdrawal is about. */
  @Nullable TripRun findRun(AgencyUpdate withdrawal) {
    return runs.get(Subject.of(withdrawal));
  }

  void withdraw(AgencyUpdate withdrawal) {
    Subject subject = Subject.of(withdrawal);
    TripRun run = runs.get(subject);
    Entry entry = run == null ? null : tableOf(subject).get(run);
    if (entry != null && entry.view().time() <= withdrawal.time()) {
      runs.remove(subject);
      tableOf(subject).remove(run);
    }
  }

  void confirm(long time) {
    servedAt = Math.max(servedAt, time);
  }

  /** For each view an update without calls, enough to withdraw it by. */
  List<AgencyUpdate> listUpdates() {
    return Stream.concat(updates.values().stream(), modifications.values().stream())
        .map(
            entry ->
                new AgencyUpdate(
                    entry.view().time(),
                    entry.subject().trip(),
                    entry.subject().vehicleId(),
                    entry.subject().relationship(),
                    List.of(),
                    entry.view().measuredAt(),
                    false))
        .toList();
  }

  void forgetOld(long now) {
    for (Map<TripRun, Entry> table : List.of(updates, modifications)) {
      table
          .entrySet()
          .removeIf(
              each ->
                  now - each.getValue().view().time() > silenceSeconds
                      && now > each.getKey().scheduledEnd() + RunResolver.NEAR_SECONDS);
    }
    runs.entrySet().removeIf(each -> !tableOf(each.getKey()).containsKey(each.getValue()));
  }

  void forgetRuns(Predicate<TripRun> unwanted) {
    updates.keySet().removeIf(unwanted);
    modifications.keySet().removeIf(unwanted);
    runs.values().removeIf(unwanted);
  }

  private Map<TripRun, Entry> tableOf(Subject subject) {
    return subject.relationship() == TripRelationship.MODIFIED ? modifications : updates;
  }
}
