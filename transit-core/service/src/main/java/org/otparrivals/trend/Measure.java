package org.otparrivals.trend;

import org.otparrivals.evaluation.Baseline;

/** What is followed over time. The constants' names are stored, so they must not change. */
public enum Measure {
  /** The absolute error in seconds of the carried delay. */
  CARRY_ERROR,
  /** Ours on the same events. */
  ERROR_BESIDE_CARRY,
  AGENCY_ERROR,
  ERROR_BESIDE_AGENCY,
  /** The share of the due trips that are tracked. */
  COVERAGE,
  /** In seconds, while trips are due. */
  FEED_AGE,
  /** The share of the watched connections that a rider could make. */
  TRANSFERS_KEPT;

  public static Measure errorOf(Baseline baseline) {
    return switch (baseline) {
      case CARRY -> CARRY_ERROR;
      case AGENCY -> AGENCY_ERROR;
    };
  }

  public static Measure errorBeside(Baseline baseline) {
    return switch (baseline) {
      case CARRY -> ERROR_BESIDE_CARRY;
      case AGENCY -> ERROR_BESIDE_AGENCY;
    };
  }
}
