package org.otparrivals.timetable;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A GTFS trip. Two trips are equal only if they are the same object of the same timetable. */
public final class Trip {
  private final String id;
  private final Pattern pattern;
  private final String serviceId;
  private final @Nullable String blockId;
  private final StopTimes times;
  private final List<Headway> headways;

  public Trip(
      String id,
      Pattern pattern,
      String serviceId,
      @Nullable String blockId,
      StopTimes times,
      List<Headway> headways) {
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
