package org.otparrivals.links;

/** A link's time at one time of day over the three days before; NaN where none saw a vehicle. */
public record LastDays(double mean, double variance) {
  public static LastDays at(QuarterHours link, double time) {
    int count = 0;
    double sum = 0;
    double squares = 0;
    for (int back = 1; back <= 3; back++) {
      double seconds = link.secondsNear(time - back * 86_400);
      if (!Double.isNaN(seconds)) {
        count++;
        sum += seconds;
        squares += seconds * seconds;
      }
    }
    double mean = sum / count;
    return new LastDays(mean, Math.max(0, squares / count - mean * mean));
  }
}
