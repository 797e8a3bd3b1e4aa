package org.otparrivals.links;

/**
 * One vehicle's way over a link, from leaving the stop before to leaving the link's own stop.
 *
 * @param usualSeconds what the link's averages had expected for run and dwell together
 */
public record Traversal(
    long enteredAt, float runSeconds, float dwellSeconds, float usualSeconds, String vehicleId) {
  public double seconds() {
    return runSeconds + dwellSeconds;
  }

  public double excessSeconds() {
    return seconds() - usualSeconds;
  }

  public double leftAt() {
    return enteredAt + seconds();
  }
}
