package org.otparrivals.input;

import java.time.Duration;

/** Durations as operators read them. The page's {@code format.js} writes them the same way. */
public final class Durations {
  private Durations() {}

  /** Such as "45 s", "2 min 45 s", "12 min" or "1 h 5 min". The sign is left out. */
  public static String format(double seconds) {
    long whole = Math.round(Math.abs(seconds));
    if (whole < 60) {
      return whole + " s";
    }
    if (whole < 600) {
      return join(whole / 60, " min", whole % 60, " s");
    }
    long minutes = Math.round(whole / 60.0);
    return minutes < 60 ? minutes + " min" : join(minutes / 60, " h", minutes % 60, " min");
  }

  /** The same, but in milliseconds under a second. */
  public static String format(Duration duration) {
    long millis = duration.abs().toMillis();
    return millis < 1000 ? millis + " ms" : format(millis / 1000.0);
  }

  private static String join(long large, String largeUnit, long small, String smallUnit) {
    return large + largeUnit + (small == 0 ? "" : " " + small + smallUnit);
  }
}
