package org.otparrivals.transfer;

import org.otparrivals.forecast.Distribution;

/** The chance of making a connection. */
public final class TransferOdds {
  private static final int STEPS = 64;

  private TransferOdds() {}

  /**
   * The probability that the connection leaves at least {@code walkSeconds} after the feeder is in.
   */
  public static double probability(
      Distribution feederArrival, double walkSeconds, Distribution connectionDeparture) {
    double missed = 0;
    for (int step = 0; step < STEPS; step++) {
      missed +=
          connectionDeparture.probabilityBefore(
              feederArrival.quantile((step + 0.5) / STEPS) + walkSeconds);
    }
    return 1 - missed / STEPS;
  }
}
