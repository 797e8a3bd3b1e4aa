package org.otparrivals.blend;

/** The bands of time ahead by which errors are told apart. */
public final class Horizons {
  private static final int[] END_MINUTES = {2, 5, 10, 15, 20, 30, 45};

  public static final int COUNT = END_MINUTES.length + 1;

  private Horizons() {}

  public static int bandOf(double secondsAhead) {
    int band = 0;
    while (band < END_MINUTES.length && secondsAhead >= 60 * END_MINUTES[band]) {
      band++;
    }
    return band;
  }

  public static String label(int band) {
    int start = band == 0 ? 0 : END_MINUTES[band - 1];
    return band == END_MINUTES.length ? start + "+ min" : start + "-" + END_MINUTES[band] + " min";
  }
}
