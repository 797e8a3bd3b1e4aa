package org.otparrivals.engine;

import org.jspecify.annotations.Nullable;

/**
 * What really happened at one event of an earlier forecast.
 *
 * @param before the forecast saved for the same run one round earlier, if any
 * @param latest whether no later forecast was saved before the event
 */
public record Outcome(
    Issued issued, @Nullable Issued before, int event, double actual, boolean latest) {
  public double secondsAhead() {
    return actual - issued.forecast().issuedAt();
  }
}
