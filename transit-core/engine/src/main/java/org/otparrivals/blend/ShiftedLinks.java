package org.otparrivals.blend;

import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;

/**
 * Overrules a blend on links whose level has shifted, where all that its members learned is stale.
 */
public final class ShiftedLinks {
  private ShiftedLinks() {}

  /** A moved copy, or the table itself if no link ahead has shifted. */
  public static QuantileTable apply(QuantileTable blended, Outlook trip) {
    if (!trip.hasShiftAhead()) {
      return blended;
    }
    QuantileTable moved = new QuantileTable(blended.firstEvent(), blended.seconds().clone());
    double move = 0;
    for (int event = blended.firstEvent(); event < blended.endEvent(); event++) {
      if (Events.isArrival(event) && trip.hasShifted(Events.stopOf(event))) {
        boolean first = event == blended.firstEvent();
        double wanted =
            trip.usual().time(event) - (first ? trip.now() : trip.usual().time(event - 1));
        move += wanted - (blended.median(event) - (first ? 0 : blended.median(event - 1)));
      }
      for (int level = 0; move != 0 && level < Distribution.LEVELS; level++) {
        moved.set(event, level, blended.get(event, level) + move);
      }
    }
    return moved;
  }
}
