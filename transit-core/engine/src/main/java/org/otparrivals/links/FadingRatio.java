package org.otparrivals.links;

/** Time taken over time expected, with older evidence fading. Reads 1 without any. */
final class FadingRatio {
  private final double fadeSeconds;
  private final double priorSeconds;
  private double actual;
  private double expected;
  private long updatedAt;

  FadingRatio(double fadeSeconds, double priorSeconds) {
    this.fadeSeconds = fadeSeconds;
    this.priorSeconds = priorSeconds;
  }

  void add(long now, double actualSeconds, double expectedSeconds) {
    double kept = kept(now);
    actual = actual * kept + actualSeconds;
    expected = expected * kept + expectedSeconds;
    updatedAt = Math.max(updatedAt, now);
  }

  double at(long now) {
    double kept = kept(now);
    return (actual * kept + priorSeconds) / (expected * kept + priorSeconds);
  }

  private double kept(long now) {
    return Math.exp(Math.min(0, updatedAt - now) / fadeSeconds);
  }
}
