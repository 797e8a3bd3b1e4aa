package org.otparrivals.profile;

import static org.otparrivals.hours.LinkHours.HOURS;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A Bayesian ridge regression with one weight for each hour and day feature. Under its prior the
 * weights are small and those of neighbouring hours alike, so thin hours borrow from full ones.
 */
final class ProfileFit {
  private static final double FADE_HOURS = 1.5;

  /** The variance of an hour alone, beside 1 for the whole day and 1 for the hours around. */
  private static final double OWN_HOUR_VARIANCE = 0.5;

  private static final DMatrixRMaj HOUR_PRECISION = hourPrecision();

  /**
   * How large the weights of each kind of feature are expected to be, as shares of a link's time.
   */
  record Prior(double constant, double vector, double closeness) {
    static final Prior CITY = new Prior(0.1, 0.02, 0.04);

    /** For what a link adds to the city's. */
    static final Prior LINK = new Prior(0.1, 0.01, 0.08);

    double deviation(DayFeatures.Role role) {
      return switch (role) {
        case CONSTANT -> constant;
        case VECTOR -> vector;
        case CLOSENESS -> closeness;
      };
    }
  }

  private final int width;
  private final DMatrixRMaj precision;
  private final DMatrixRMaj evidence;

  ProfileFit(DayFeatures features, Prior prior) {
    width = features.count();
    precision = new DMatrixRMaj(HOURS * width, HOURS * width);
    evidence = new DMatrixRMaj(HOURS * width, 1);
    for (int feature = 0; feature < width; feature++) {
      double variance = Math.pow(prior.deviation(features.role(feature)), 2);
      for (int one = 0; one < HOURS; one++) {
        for (int other = 0; other < HOURS; other++) {
          precision.set(
              one * width + feature,
              other * width + feature,
              HOUR_PRECISION.get(one, other) / variance);
        }
      }
    }
  }

  /** What weights give for a day's features at an hour. */
  static double apply(float[] weights, double[] day, int hour) {
    double sum = 0;
    for (int feature = 0; feature < day.length; feature++) {
      sum += weights[hour * day.length + feature] * day[feature];
    }
    return sum;
  }

  /** {@code trust} is one over the variance of the value's noise. */
  void add(double[] day, int hour, double value, double trust) {
    for (int one = 0; one < width; one++) {
      evidence.add(hour * width + one, 0, trust * value * day[one]);
      for (int other = 0; other < width; other++) {
        precision.add(hour * width + one, hour * width + other, trust * day[one] * day[other]);
      }
    }
  }

  /** The most probable weights, hour by hour. */
  float[] solve() {
    DMatrixRMaj solution = new DMatrixRMaj(HOURS * width, 1);
    if (!CommonOps_DDRM.solveSPD(precision, evidence, solution)) {
      throw new IllegalStateException("a prior and finite data always give a definite system");
    }
    float[] weights = new float[HOURS * width];
    for (int i = 0; i < weights.length; i++) {
      // Four decimals are far finer than the noise, and keep the bundle's file small.
      weights[i] = (float) (Math.rint(solution.get(i) * 1e4) / 1e4);
    }
    return weights;
  }

  private static DMatrixRMaj hourPrecision() {
    DMatrixRMaj covariance = new DMatrixRMaj(HOURS, HOURS);
    for (int one = 0; one < HOURS; one++) {
      for (int other = 0; other < HOURS; other++) {
        int apart = Math.min(Math.abs(one - other), HOURS - Math.abs(one - other));
        covariance.set(
            one, other, (apart == 0 ? OWN_HOUR_VARIANCE : 0) + 1 + Math.exp(-apart / FADE_HOURS));
      }
    }
    DMatrixRMaj precision = covariance.createLike();
    CommonOps_DDRM.invert(covariance, precision);
    return precision;
  }
}
