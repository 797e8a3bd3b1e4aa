package org.otparrivals.timetable;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A GTFS trip. Two trips are equal only if they are the same object of the same timetable. */
public final class Trip {
  public static final int NO_DIRECTION = -1;

  private final String id;
  private final Pattern pattern;
  private final String serviceId;
  private final @Nullable String blockId;
  private final StopTimes times;
  private final List<Headway> headways;
  private final int directionId;
  private final @Nullable String originalId;

  public Trip(
      String id,
      Pattern pattern,
      String serviceId,
      @Nullable String blockId,
      StopTimes times,
      List<Headway> headways) {
    this(id, pattern, serviceId, blockId, times, headways, NO_DIRECTION, null);
  }

  public Trip(
      String id,
      Pattern pattern,
      String serviceId,
      @Nullable String blockId,
      StopTimes times,
      List<Headway> headways,
      int directionId,
      @Nullable String originalId) {
    this.directionId = directionId;
    this.originalId = originalId;
    this.id = id;
    this.pattern = pattern;
    this.serviceId = serviceId;
    this.blockId = blockId;
    this.times = times;
    this.headways = List.copyOf(headways);
  }

  public String id() {
    return id;
  }

  public Pattern pattern() {
    return pattern;
  }

  public String serviceId() {
    return serviceId;
  }

  public @Nullable String blockId() {
    return blockId;
  }

  /** GTFS's 0 or 1, or {@link #NO_DIRECTION}. */
  public int directionId() {
    return directionId;
  }

  /** The {@code original_trip_id} of a merged GTFS, by which a feed may still name the trip. */
  public @Nullable String originalId() {
    return originalId;
  }

  public StopTimes times() {
    return times;
  }

  /** Empty unless the trip is a template that repeats. */
  public List<Headway> headways() {
    return headways;
  }

  public int startSeconds() {
    return times.departures()[0];
  }

  /** The position in the pattern of a GTFS {@code stop_sequence}, or a negative number. */
  public int indexOfSequence(int stopSequence) {
    return Arrays.binarySearch(times.sequences(), stopSequence);
  }

  @Override
  public String toString() {
    return id;
  }
}
