package org.otparrivals.plugin.adapter;

import org.otparrivals.forecast.Forecast;

/** Keeps OTP's times for one feed equal to a forecast. Call it on OTP's writer thread only. */
public interface TimesWriter {
  /** What a pass over the trips did: how many carry our times, and how many it had to change. */
  record Report(int trips, int changed, double seconds) {}

  /** Writes the trips that changed, and gives those that left the forecast back to the agency. */
  Report write(Forecast forecast);

  /**
   * Lays our times again over whatever the agency's updater has written. It runs after every
   * message of a stream, so it must be cheap when few trips have changed.
   */
  void restore();
}
