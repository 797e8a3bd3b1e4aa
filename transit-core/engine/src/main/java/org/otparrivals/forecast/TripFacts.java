package org.otparrivals.forecast;

import java.util.Map;
import java.util.Set;
import org.otparrivals.observation.TripRelationship;

/**
 * What the agency says of a run apart from its times. Facts stand even while we publish no times.
 *
 * @param assignedStopIds by stop, the platform that takes the place of the planned one
 */
public record TripFacts(
    TripRelationship relationship,
    Set<Integer> skippedStops,
    Map<Integer, String> assignedStopIds) {
  public static final TripFacts NONE =
      new TripFacts(TripRelationship.SCHEDULED, Set.of(), Map.of());
  public static final TripFacts CANCELED =
      new TripFacts(TripRelationship.CANCELED, Set.of(), Map.of());

  public TripFacts {
    skippedStops = Set.copyOf(skippedStops);
    assignedStopIds = Map.copyOf(assignedStopIds);
  }

  /** Whether the run has stops other than the timetable's, so that only the agency can time it. */
  public boolean isLeftToAgency() {
    return relationship == TripRelationship.REPLACED || relationship == TripRelationship.MODIFIED;
  }
}
