package org.otparrivals.plugin.journey;

import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.transit.model.site.StopLocation;

/** A leg's stops as its trip has them, which stop consolidation may show as others. */
public final class LegStops {
  private LegStops() {}

  public static StopLocation board(Leg leg) {
    return leg.asScheduledTransitLeg()
        .tripPattern()
        .getStop(leg.asScheduledTransitLeg().boardStopPosInPattern());
  }

  public static StopLocation alight(Leg leg) {
    return leg.asScheduledTransitLeg()
        .tripPattern()
        .getStop(leg.asScheduledTransitLeg().alightStopPosInPattern());
  }
}
