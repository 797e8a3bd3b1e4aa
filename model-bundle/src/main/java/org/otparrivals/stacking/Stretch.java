package org.otparrivals.stacking;

import org.otparrivals.links.LinkRecord;
import org.otparrivals.prediction.Outlook;

/** Running sums over the links between a vehicle and a stop, extended one stop at a time. */
final class Stretch {
  static final int COUNT = 13;

  private final Outlook trip;
  private final RecentExcess.Table recent;
  private double quickExcess;
  private double middleExcess;
  private double slowExcess;
  private double tamedExcess;
  private double evidence;
  private double usual;

  private double dwell;
  private double variance;
  private double spread;
  private double shifted;
  private double waits;
  private double timepoints;
  private double earliest = -600;
  private double earliestAtTimepoint = -600;

  Stretch(Outlook trip, RecentExcess.Table recent) {
    this.recent = recent;
    this.trip = trip;
  }

  /** Takes in the link to the next stop, and the stop before it. */
  void extendTo(int stop) {
    if (stop == 0) {
      return;
    }
    if (stop > trip.nextStop()) {
      passStop(stop - 1);
    }
    LinkRecord link = trip.link(stop);
    double share = stop == trip.nextStop() ? 1 - 0.9 * trip.linkProgress() : 1;
    double seconds = trip.usualLinkSeconds(stop);
    double linkSpread = link.spreadSeconds(seconds);
    usual += share * seconds;

    spread += share * linkSpread;
    variance += share * linkSpread * linkSpread;
    if (trip.hasShifted(stop)) {
      shifted += share * seconds;
    } else {
      addRecentVehicles(recent.of(link), share, linkSpread);
    }
  }

  void write(FeatureRow row, double scale) {
    row.soft(quickExcess, 0.5 * scale);
    row.soft(middleExcess, 0.5 * scale);
    row.soft(slowExcess, 0.5 * scale);
    row.soft(tamedExcess, 0.4 * scale);
    row.add(evidence / (spread + 1));

    row.add(3 * dwell / (usual + 10));
    row.soft(Math.sqrt(variance), scale);
    row.add(3 * spread / (usual + 10));
    row.soft(shifted, scale);
    row.soft(waits, 1);
    row.soft(timepoints, 2);
    row.soft(earliest, 120);
    row.soft(earliestAtTimepoint, 120);
  }

  private void passStop(int stop) {
    double early = trip.run().scheduledDeparture(stop) - trip.usual().arrival(stop);
    dwell += trip.usualDwellSeconds(stop);
    waits += trip.waitingShare(stop);
    earliest = Math.max(earliest, early);
    if (stop > 0 && trip.run().trip().times().timepoints()[stop]) {
      timepoints++;
      earliestAtTimepoint = Math.max(earliestAtTimepoint, early);
    }
  }

  private void addRecentVehicles(RecentExcess link, double share, double linkSpread) {
    quickExcess += share * link.quick();
    middleExcess += share * link.middle();
    slowExcess += share * link.slow();
    tamedExcess += share * link.tamed();
    evidence += share * link.evidence() * linkSpread;
  }
}
