package org.otparrivals.stacking;

import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.Traversal;
import org.otparrivals.prediction.Outlook;

/** Running sums over the links between a vehicle and a stop, extended one stop at a time. */
final class RoadAhead {
  static final int COUNT = 13;

  /** Recent vehicles' excess is read three times, fading over these many seconds. */
  private static final double[] FADE_SECONDS = {900, 2700, 8100};

  private final Outlook trip;
  private final double[] excess = new double[FADE_SECONDS.length];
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

  RoadAhead(Outlook trip) {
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
      addRecentVehicles(link, share, linkSpread);
    }
  }

  void write(FeatureRow row, double scale) {
    for (double sum : excess) {
      row.soft(sum, 0.5 * scale);
    }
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

  private void addRecentVehicles(LinkRecord link, double share, double linkSpread) {
    double quickSum = 0;
    double middleSum = 0;
    double slowSum = 0;
    double tamedSum = 0;
    double quickWeight = 1;
    double middleWeight = 1;
    double slowWeight = 1;
    for (int back = 0; back < LinkRecord.RECENT_KEPT; back++) {
      Traversal vehicle = link.findRecent(back);
      double age = vehicle == null ? Double.POSITIVE_INFINITY : trip.now() - vehicle.leftAt();
      if (vehicle == null || age > 3 * FADE_SECONDS[2]) {
        break;
      }
      // Each fade is a third of the next, so one exponential serves all three.
      double slow = Math.exp(-age / FADE_SECONDS[2]);
      double middle = slow * slow * slow;
      double quick = middle * middle * middle;
      double over = Math.min(vehicle.excessSeconds(), 600);
      quickSum += quick * over;
      middleSum += middle * over;
      slowSum += slow * over;
      tamedSum += middle * Math.clamp(over, -2 * linkSpread, 2 * linkSpread);
      quickWeight += quick;
      middleWeight += middle;
      slowWeight += slow;
    }
    excess[0] += share * quickSum / quickWeight;
    excess[1] += share * middleSum / middleWeight;
    excess[2] += share * slowSum / slowWeight;
    tamedExcess += share * tamedSum / middleWeight;
    evidence += share * (1 - 1 / middleWeight) * linkSpread;
  }
}
