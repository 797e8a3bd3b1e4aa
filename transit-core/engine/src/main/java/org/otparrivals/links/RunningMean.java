package org.otparrivals.links;

/** The mean of about the last {@code memory} values, shrunk towards a prior. */
final class RunningMean {
  private final float memory;
  private float weight;
  private float mean;

  RunningMean(float memory) {
    this.memory = memory;
  }

  void add(double value) {
    weight = Math.min(weight + 1, memory);
    mean += (float) ((value - mean) / weight);
  }

  double weight() {
    return weight;
  }

  double mean(double prior, double priorWeight) {
    return (weight * mean + priorWeight * prior) / (weight + priorWeight);
  }
}
