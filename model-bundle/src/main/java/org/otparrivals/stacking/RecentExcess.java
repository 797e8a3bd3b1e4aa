package org.otparrivals.stacking;

import org.jspecify.annotations.Nullable;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.Traversal;
import org.otparrivals.prediction.Moment;

/**
 * How much longer than usual the last vehicles took on a link, in seconds and shrunk towards none.
 *
 * @param quick with their weight fading over a quarter of an hour
 * @param middle over three quarters
 * @param slow over nine
 * @param tamed as {@code middle}, with each vehicle's excess cut at twice the link's spread
 * @param evidence from 0 with no recent vehicle towards 1 with many
 */
record RecentExcess(double quick, double middle, double slow, double tamed, double evidence) {
  private static final double SLOW_FADE_SECONDS = 8100;
  private static final double LARGEST_SECONDS = 600;

  /** The links' excess at one moment, each worked out once for all the trips that will drive it. */
  static final class Table {
    private final long now;
    private final @Nullable RecentExcess[] byLink;

    Table(Moment moment) {
      now = moment.now();
      byLink = new RecentExcess[moment.conditions().listRecords().size()];
    }

    /** Threads may race here, but only to store equal and immutable values. */
    RecentExcess of(LinkRecord link) {
      RecentExcess known = byLink[link.index()];
      if (known == null) {
        known = measure(link, now);
        byLink[link.index()] = known;
      }
      return known;
    }
  }

  private static RecentExcess measure(LinkRecord link, long now) {
    double[] sums = new double[4];
    double[] weights = {1, 1, 1};
    for (int back = 0; back < LinkRecord.RECENT_KEPT; back++) {
      Traversal vehicle = link.findRecent(back);
      if (vehicle == null || now - vehicle.leftAt() > 3 * SLOW_FADE_SECONDS) {
        break;
      }
      // Each fade is a third of the next, so one exponential serves all three.
      double slow = Math.exp((vehicle.leftAt() - now) / SLOW_FADE_SECONDS);
      double middle = slow * slow * slow;
      double quick = middle * middle * middle;
      double over = Math.min(vehicle.excessSeconds(), LARGEST_SECONDS);
      double cut = 2 * link.spreadSeconds(vehicle.usualSeconds());
      sums[0] += quick * over;
      sums[1] += middle * over;
      sums[2] += slow * over;
      sums[3] += middle * Math.clamp(over, -cut, cut);
      weights[0] += quick;
      weights[1] += middle;
      weights[2] += slow;
    }
    return new RecentExcess(
        sums[0] / weights[0],
        sums[1] / weights[1],
        sums[2] / weights[2],
        sums[3] / weights[1],
        1 - 1 / weights[1]);
  }
}
