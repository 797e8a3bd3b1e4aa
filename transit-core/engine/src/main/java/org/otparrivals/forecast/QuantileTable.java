package org.otparrivals.forecast;

/**
 * Quantiles of each of a trip's remaining events, in seconds from the moment of the forecast.
 *
 * @param frozen whether it refuses changes, as every table of a {@link Forecast} does
 */
public record QuantileTable(int firstEvent, float[] seconds, boolean frozen) {
  public QuantileTable {
    seconds = frozen ? seconds.clone() : seconds;
  }

  public QuantileTable(int firstEvent, float[] seconds) {
    this(firstEvent, seconds, false);
  }

  public static QuantileTable empty(int firstEvent, int stopCount) {
    return new QuantileTable(
        firstEvent, new float[(2 * stopCount - firstEvent) * Distribution.LEVELS]);
  }

  /** By event and then by level; a copy if the table is frozen. */
  @Override
  public float[] seconds() {
    return frozen ? seconds.clone() : seconds;
  }

  /** One past the last event. */
  public int endEvent() {
    return firstEvent + seconds.length / Distribution.LEVELS;
  }

  public float get(int event, int level) {
    return seconds[(event - firstEvent) * Distribution.LEVELS + level];
  }

  public float median(int event) {
    return get(event, Distribution.MEDIAN);
  }

  public void set(int event, int level, double value) {
    requireUnfrozen();
    seconds[(event - firstEvent) * Distribution.LEVELS + level] = (float) value;
  }

  /** A copy that lies a share of the way to another table of the same events. */
  public QuantileTable movedTowards(QuantileTable other, double share) {
    float[] moved = seconds.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += (float) (share * (other.seconds[i] - moved[i]));
    }
    return new QuantileTable(firstEvent, moved);
  }

  public boolean isFinite() {
    for (float value : seconds) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Makes sure that no time lies in the past, runs backwards or crosses another quantile. */
  public void putInOrder() {
    requireUnfrozen();
    for (int row = 0; row < seconds.length; row += Distribution.LEVELS) {
      int middle = row + Distribution.MEDIAN;
      seconds[middle] =
          Math.max(seconds[middle], row == 0 ? 0 : seconds[middle - Distribution.LEVELS]);
      for (int away = 1; away <= Distribution.MEDIAN; away++) {
        seconds[middle - away] = Math.clamp(seconds[middle - away], 0, seconds[middle - away + 1]);
        seconds[middle + away] = Math.max(seconds[middle + away], seconds[middle + away - 1]);
      }
    }
  }

  QuantileTable freeze() {
    return frozen ? this : new QuantileTable(firstEvent, seconds, true);
  }

  private void requireUnfrozen() {
    if (frozen) {
      throw new IllegalStateException("a published forecast cannot be changed");
    }
  }
}
