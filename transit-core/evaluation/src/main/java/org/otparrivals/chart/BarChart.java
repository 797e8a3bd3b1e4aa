package org.otparrivals.chart;

import java.util.List;
import java.util.Locale;

/** Named amounts, none below zero, as bars in the order given. */
public final class BarChart {
  private static final double ROW_HEIGHT = 21;
  private static final double TOP = 24;
  private static final int LONGEST_NAME = 22;

  /** One bar; a stressed one is darker than the rest. */
  public record Bar(String name, double value, boolean stressed) {}

  private BarChart() {}

  public static String toSvg(String valueName, List<Bar> bars) {
    Svg svg = new Svg();
    svg.text(4, 9, "start", valueName);
    int longest = bars.stream().mapToInt(bar -> bar.name().length()).max().orElse(0);
    double left = 14 + Math.min(longest, LONGEST_NAME) * Svg.CHARACTER_WIDTH;
    double largest = bars.stream().mapToDouble(Bar::value).reduce(Double.MIN_NORMAL, Math::max);
    double y = TOP;
    for (Bar bar : bars) {
      double length = bar.value() / largest * (Svg.WIDTH - left - 54);
      svg.text(left - 6, y + 8, "end", Svg.shorten(bar.name(), LONGEST_NAME));
      svg.box(left, y, length, 16, SeriesStyle.of(0).colour(), bar.stressed() ? 1 : 0.4);
      svg.text(left + length + 5, y + 8, "start", String.format(Locale.ROOT, "%.1f", bar.value()));
      y += ROW_HEIGHT;
    }
    return svg.finish(valueName, y);
  }
}
