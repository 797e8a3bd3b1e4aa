package org.otparrivals.plugin.journey;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.model.plan.legreference.LegReference;
import org.opentripplanner.model.plan.legreference.LegReferenceSerializer;
import org.opentripplanner.model.plan.legreference.ScheduledTransitLegReference;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.input.BadInputException;
import org.otparrivals.plugin.Feeds;

/** Turns the leg ids that a client kept back into legs with present times. */
final class PlannedLegs {
  static final int MOST_JOURNEYS = 20;
  private static final int MOST_LEGS = 32;
  private static final int LONGEST_ID = 2048;
  private static final int STALE_AFTER_SECONDS = 24 * 3600;

  private PlannedLegs() {}

  /** Null ids, which street legs have, are passed over. */
  static List<Leg> resolve(List<String> ids, TransitService transit, Feeds feeds) {
    if (ids.size() > MOST_LEGS) {
      throw new BadInputException("legIds may list at most " + MOST_LEGS + " legs.");
    }
    List<Leg> legs = new ArrayList<>();
    ScheduledTransitLeg previous = null;
    for (int i = 0; i < ids.size(); i++) {
      if (ids.get(i) != null) {
        ScheduledTransitLeg leg = resolve(ids.get(i), "legIds[" + i + "]", transit, feeds);
        ConstrainedTransfer rule =
            previous == null ? null : Journey.findRule(previous, leg, transit);
        previous = rule == null ? leg : leg.copyOf().withTransferFromPreviousLeg(rule).build();
        legs.add(previous);
      }
    }
    if (legs.isEmpty()) {
      throw new BadInputException("legIds must list at least one transit leg.");
    }
    return legs;
  }

  private static ScheduledTransitLeg resolve(
      String id, String place, TransitService transit, Feeds feeds) {
    String malformed = place + " is malformed: it is not the id of a leg.";
    LegReference reference;
    try {
      reference = id.length() > LONGEST_ID ? null : LegReferenceSerializer.decode(id);
    } catch (RuntimeException e) {
      throw new BadInputException(malformed, e);
    }
    if (reference == null) {
      throw new BadInputException(malformed);
    }
    if (!(reference.getLeg(transit) instanceof ScheduledTransitLeg leg)) {
      throw new BadInputException(
          place
              + (isOnHeadwayTrip(reference, transit)
                  ? " is on a headway trip, and its id does not say which run."
                  : " is stale: the timetable no longer has that leg."));
    }
    long end = leg.endTime().toEpochSecond();
    if (feeds
        .find(leg.trip().getId().getFeedId())
        .filter(source -> end < source.now() - STALE_AFTER_SECONDS)
        .isPresent()) {
      throw new BadInputException(place + " is stale: that leg ended more than a day ago.");
    }
    return leg;
  }

  private static boolean isOnHeadwayTrip(LegReference reference, TransitService transit) {
    return reference instanceof ScheduledTransitLegReference scheduled
        && Optional.ofNullable(scheduled.tripId())
            .map(transit::getTrip)
            .map(transit::findPattern)
            .filter(pattern -> !pattern.getScheduledTimetable().getFrequencyEntries().isEmpty())
            .isPresent();
  }
}
