package org.otparrivals.evaluation;

/** The summed absolute errors of our forecast and of a {@link Baseline} on the same events. */
public record PairedErrors(long events, double ourSeconds, double theirSeconds) {
  public static final PairedErrors NONE = new PairedErrors(0, 0, 0);

  public PairedErrors plus(PairedErrors other) {
    return new PairedErrors(
        events + other.events, ourSeconds + other.ourSeconds, theirSeconds + other.theirSeconds);
  }

  double gainSeconds() {
    return theirSeconds - ourSeconds;
  }
}
