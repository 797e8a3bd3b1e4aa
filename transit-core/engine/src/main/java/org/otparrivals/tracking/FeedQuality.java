package org.otparrivals.tracking;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;

/** What became of a feed's reports over some time, and the likely cause if most were of no use. */
public final class FeedQuality {
  private static final String TIME_ZONE =
      "the times are in another zone than they are read in, such as UTC without its Z";
  private static final String OTHER_GTFS = "the feed belongs to another GTFS, or prefixes its ids";
  private static final String NO_FIX =
      "the vehicles have no GPS fix, or the coordinates are not WGS 84 degrees";

  /** One vehicle on a short detour is no broken feed. */
  private static final int LEAST_OFF_THE_ROUTE = 10;

  /** The reasons that point to a fault when they are the rule, each with its likely cause. */
  private static final Map<DropReason, String> CAUSES =
      new EnumMap<>(
          Map.ofEntries(
              Map.entry(
                  DropReason.SWAPPED_COORDINATES, "the feed gives the longitude as the latitude"),
              Map.entry(DropReason.IMPOSSIBLE_POSITION, NO_FIX),
              Map.entry(DropReason.NO_COORDINATES, NO_FIX),
              Map.entry(
                  DropReason.FAR_FROM_THE_NETWORK,
                  "the feed is another city's, or a coordinate has lost its sign"),
              Map.entry(
                  DropReason.OFF_THE_ROUTE,
                  "the shapes are out of date, the coordinates are shifted, or the vehicles carry wrong trip ids"),
              Map.entry(DropReason.TOO_EARLY, TIME_ZONE),
              Map.entry(DropReason.TRACK_FITS_NO_RUN, "the GTFS is out of date, or " + TIME_ZONE),
              Map.entry(DropReason.NO_TRIP_OF_ROUTE, "the GTFS is out of date, or " + TIME_ZONE),
              Map.entry(DropReason.NOT_RUNNING, "the GTFS has expired, or " + TIME_ZONE),
              Map.entry(
                  DropReason.NO_START_TIME,
                  "the feed names headway trips without their start_time"),
              Map.entry(DropReason.NO_HEADWAY_RUN, "the GTFS is out of date, or " + TIME_ZONE),
              Map.entry(DropReason.WRONG_DATE, "the feed's start_date is wrong"),
              Map.entry(
                  DropReason.IN_THE_FUTURE,
                  "a wrong clock or time zone, the feed's or this machine's"),
              Map.entry(
                  DropReason.OLD_POSITION,
                  "the feed has stopped, or its vehicles' clock is in a wrong time zone"),
              Map.entry(DropReason.UNKNOWN_TRIP, OTHER_GTFS),
              Map.entry(DropReason.UNKNOWN_ROUTE, OTHER_GTFS),
              Map.entry(DropReason.NO_TRIP_BY_START, OTHER_GTFS)));

  /** Good TripUpdates must not hide that the positions beside them are all bad. */
  private static final Set<DropReason> OF_POSITIONS =
      EnumSet.of(
          DropReason.SWAPPED_COORDINATES,
          DropReason.FAR_FROM_THE_NETWORK,
          DropReason.OFF_THE_ROUTE,
          DropReason.TOO_EARLY,
          DropReason.IMPOSSIBLE_POSITION);

  /**
   * Parked vehicles cause these in many good feeds, so they count as a fault only if the feed has
   * nothing else.
   */
  private static final Set<DropReason> OF_PARKED_VEHICLES =
      EnumSet.of(DropReason.OLD_POSITION, DropReason.NO_COORDINATES);

  private final long vehicleReports;
  private final long updates;
  private final long offClock;
  private final double offClockSeconds;
  private final Map<String, DropCounts.Count> drops;

  FeedQuality(
      long vehicleReports,
      long updates,
      long offClock,
      double offClockSeconds,
      Map<String, DropCounts.Count> drops) {
    this.vehicleReports = vehicleReports;
    this.updates = updates;
    this.offClock = offClock;
    this.offClockSeconds = offClockSeconds;
    this.drops = drops;
  }

  /** The same for the time since an earlier reading. */
  public FeedQuality since(FeedQuality earlier) {
    Map<String, DropCounts.Count> added = new TreeMap<>(drops);
    added.replaceAll(
        (reason, count) -> {
          DropCounts.Count before = earlier.drops.get(reason);
          return new DropCounts.Count(
              count.count() - (before == null ? 0 : before.count()), count.example());
        });
    return new FeedQuality(
        vehicleReports - earlier.vehicleReports,
        updates - earlier.updates,
        offClock - earlier.offClock,
        offClockSeconds - earlier.offClockSeconds,
        added);
  }

  /** The commonest fault, if most of the reports, or most of the positions, were unusable. */
  public Optional<DropReason> findFault() {
    long goodPositions =
        vehicleReports + count(DropReason.REPEATED) + count(DropReason.FOLLOWED_BY_POSITIONS);
    Set<DropReason> faults = EnumSet.copyOf(CAUSES.keySet());
    if (goodPositions + updates > 0) {
      faults.removeAll(OF_PARKED_VEHICLES);
    }
    return findCommonest(faults, goodPositions + updates)
        .or(() -> findCommonest(OF_POSITIONS, goodPositions));
  }

  /** Whether that fault is that the GTFS does not have the feed's trips or routes. */
  public boolean hasForeignIds() {
    return findFault().filter(fault -> OTHER_GTFS.equals(CAUSES.get(fault))).isPresent();
  }

  /** What is wrong and the likely cause, if most of the feed is unusable or hours off. */
  public Optional<String> findProblem() {
    return findFault().map(this::describe).or(this::findWrongClock);
  }

  private Optional<DropReason> findCommonest(Set<DropReason> reasons, long good) {
    long bad = reasons.stream().mapToLong(this::count).sum();
    return reasons.stream()
        .max(Comparator.comparingLong(this::count))
        .filter(
            reason ->
                bad > good && (reason != DropReason.OFF_THE_ROUTE || bad >= LEAST_OFF_THE_ROUTE));
  }

  private String describe(DropReason fault) {
    return "most reports are unusable: %d dropped as \"%s\", e.g. %s. Likely cause: %s"
        .formatted(
            count(fault),
            fault.text(),
            Objects.requireNonNull(drops.get(fault.text())).example(),
            CAUSES.get(fault));
  }

  private Optional<String> findWrongClock() {
    if (2 * offClock <= vehicleReports) {
      return Optional.empty();
    }
    double hours = offClockSeconds / offClock / 3600;
    return Optional.of(
        String.format(
            Locale.ROOT,
            "most reports are about %.1f h %s their timetable. Likely cause: %s",
            Math.abs(hours),
            hours < 0 ? "ahead of" : "behind",
            TIME_ZONE));
  }

  private long count(DropReason reason) {
    DropCounts.Count count = drops.get(reason.text());
    return count == null ? 0 : count.count();
  }
}
