package org.otparrivals.blend;

import java.util.Arrays;

/**
 * The online blend's weights for trips under way or for those yet to start: a regression at each of
 * a few horizons, with a straight line between them so that a forecast does not jump.
 */
final class HorizonWeights {
  private static final int[] HORIZON_SECONDS = {0, 300, 900, 1800, 3600};

  /** What the further members start with between them. */
  private static final double FURTHER_MEMBERS_WEIGHT = 0.3;

  private final double[][] starting = new double[HORIZON_SECONDS.length][];
  private final MedianRegression[] regressions = new MedianRegression[HORIZON_SECONDS.length];

  HorizonWeights(boolean started, int furtherMembers) {
    for (int at = 0; at < regressions.length; at++) {
      starting[at] = new double[Term.COUNT + furtherMembers];
      Arrays.fill(starting[at], FURTHER_MEMBERS_WEIGHT / Math.max(1, furtherMembers));
      for (Term term : Term.values()) {
        starting[at][term.ordinal()] =
            term.startingWeight(started, at / (regressions.length - 1.0));
      }
      regressions[at] = new MedianRegression(starting[at]);
    }
  }

  double predict(float[] terms, double secondsAhead) {
    int near = nearIndex(secondsAhead);
    double share = farShare(near, secondsAhead);
    return (1 - share) * regressions[near].predict(terms)
        + share * regressions[near + 1].predict(terms);
  }

  void add(float[] terms, double secondsAhead, double outcome) {
    int near = nearIndex(secondsAhead);
    double share = farShare(near, secondsAhead);
    regressions[near].add(terms, outcome, 1 - share);
    regressions[near + 1].add(terms, outcome, share);
  }

  void refit(double kept) {
    for (int at = 0; at < regressions.length; at++) {
      regressions[at].refit(kept, starting[at]);
    }
  }

  /** For rare days, which start from the weights of normal days less those that assume one. */
  void refitAfter(HorizonWeights normal, double kept) {
    for (int at = 0; at < regressions.length; at++) {
      double[] prior = normal.regressions[at].weights().clone();
      for (Term term : Term.values()) {
        if (term.assumesNormalDay()) {
          prior[term.ordinal()] = 0;
        }
      }
      regressions[at].refit(kept, prior);
    }
  }

  private static int nearIndex(double secondsAhead) {
    int near = 0;
    while (near < HORIZON_SECONDS.length - 2 && secondsAhead >= HORIZON_SECONDS[near + 1]) {
      near++;
    }
    return near;
  }

  private static double farShare(int near, double secondsAhead) {
    double span = HORIZON_SECONDS[near + 1] - HORIZON_SECONDS[near];
    return Math.clamp((secondsAhead - HORIZON_SECONDS[near]) / span, 0, 1);
  }
}
