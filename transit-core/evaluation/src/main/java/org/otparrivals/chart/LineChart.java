package org.otparrivals.chart;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Values over ordered categories, such as errors by horizon. NaN leaves a gap. */
public final class LineChart {
  private static final double LEFT = 44;
  private static final double RIGHT = Svg.WIDTH - 8;
  private static final double TOP = 28;
  private static final double BOTTOM = 205;

  /** With more categories than this, marks would hide the lines. */
  private static final int MOST_MARKS = 60;

  private final String valueName;
  private final String categoryName;
  private final List<String> categories;
  private final Map<String, double[]> lines = new LinkedHashMap<>();
  private final Map<String, BitSet> thinPoints = new HashMap<>();
  private double[] bandLows = {};
  private double[] bandHighs = {};
  private double reference;
  private double reach = Double.NaN;
  private boolean hasLegend = true;

  public LineChart(String valueName, String categoryName, List<String> categories) {
    this.valueName = valueName;
    this.categoryName = categoryName;
    this.categories = List.copyOf(categories);
  }

  public LineChart line(String name, double[] values) {
    lines.put(name, values);
    return this;
  }

  /** Draws the points of a line that rest on little data as hollow marks. */
  public LineChart thin(String name, BitSet points) {
    thinPoints.put(name, points);
    return this;
  }

  /** Shades an interval around the first line. */
  public LineChart band(double[] lows, double[] highs) {
    bandLows = lows;
    bandHighs = highs;
    return this;
  }

  /** The value that the axis always holds and marks; 0 unless set. */
  public LineChart reference(double value) {
    reference = value;
    return this;
  }

  /** A further value that the axis always holds, such as 100 percent. */
  public LineChart reaching(double value) {
    reach = value;
    return this;
  }

  /** For a single line that the title already names. */
  public LineChart withoutLegend() {
    hasLegend = false;
    return this;
  }

  public String toSvg() {
    Axis axis =
        Axis.around(
            Stream.concat(
                    lines.values().stream(),
                    Stream.of(bandLows, bandHighs, new double[] {reference, reach}))
                .flatMapToDouble(DoubleStream::of));
    Svg svg = new Svg();
    drawAxes(svg, axis);
    drawBand(svg, axis);
    Map<String, SeriesStyle> styles = SeriesStyle.assign(lines.keySet());
    // The first line matters most, so it goes on top.
    for (Map.Entry<String, SeriesStyle> entry : List.copyOf(styles.entrySet()).reversed()) {
      drawLine(svg, axis, entry.getKey(), entry.getValue());
    }
    return svg.finish(
        valueName + " by " + categoryName,
        svg.legend(BOTTOM + 44, hasLegend ? styles : Map.of(), true));
  }

  private void drawAxes(Svg svg, Axis axis) {
    svg.text(4, 9, "start", valueName);
    for (double tick : axis.ticks()) {
      svg.line(LEFT, y(axis, tick), RIGHT, y(axis, tick), Svg.GRID, "none");
      svg.text(LEFT - 6, y(axis, tick), "end", Axis.label(tick));
    }
    svg.line(LEFT, y(axis, reference), RIGHT, y(axis, reference), "currentColor", "none");
    int longest = categories.stream().mapToInt(String::length).max().orElse(0);
    double wanted = categories.size() * (longest + 1.5) * Svg.CHARACTER_WIDTH;
    int every = Math.max(1, (int) Math.ceil(wanted / (RIGHT - LEFT)));
    for (int i = 0; i < categories.size(); i += every) {
      double half = categories.get(i).length() * Svg.CHARACTER_WIDTH / 2;
      svg.text(Math.min(x(i), Svg.WIDTH - half - 1), BOTTOM + 13, "middle", categories.get(i));
    }
    svg.text((LEFT + RIGHT) / 2, BOTTOM + 31, "middle", categoryName);
  }

  private void drawBand(Svg svg, Axis axis) {
    List<Integer> known =
        IntStream.range(0, bandLows.length)
            .filter(i -> Double.isFinite(bandLows[i] + bandHighs[i]))
            .boxed()
            .toList();
    String colour = SeriesStyle.of(0).colour();
    StringBuilder outline = new StringBuilder();
    for (int i : known) {
      svg.line(x(i), y(axis, bandLows[i]), x(i), y(axis, bandHighs[i]), colour, "1 2");
      outline.append(Svg.point(outline.isEmpty() ? "M" : "L", x(i), y(axis, bandLows[i])));
    }
    known.reversed().forEach(i -> outline.append(Svg.point("L", x(i), y(axis, bandHighs[i]))));
    if (!known.isEmpty()) {
      svg.area(outline.toString(), colour, 0.16);
    }
  }

  private void drawLine(Svg svg, Axis axis, String name, SeriesStyle style) {
    double[] values = Objects.requireNonNull(lines.get(name));
    StringBuilder steps = new StringBuilder();
    int[] known = IntStream.range(0, values.length).filter(i -> isKnown(values, i)).toArray();
    for (int i : known) {
      steps.append(Svg.point(isKnown(values, i - 1) ? "L" : "M", x(i), y(axis, values[i])));
    }
    svg.path(steps.toString(), style.colour(), 2, style.dashes());
    BitSet thin = thinPoints.getOrDefault(name, new BitSet());
    for (int i : known) {
      String hint = name + ", " + categories.get(i) + ": " + Axis.label(values[i]);
      if (values.length > MOST_MARKS && (isKnown(values, i - 1) || isKnown(values, i + 1))) {
        svg.hint(x(i), y(axis, values[i]), hint);
      } else if (thin.get(i)) {
        svg.hollowMark(x(i), y(axis, values[i]), style, hint + " (little data)");
      } else {
        svg.mark(x(i), y(axis, values[i]), style, hint);
      }
    }
  }

  private static boolean isKnown(double[] values, int i) {
    return i >= 0 && i < values.length && Double.isFinite(values[i]);
  }

  private double x(int category) {
    return LEFT + (category + 0.5) * (RIGHT - LEFT) / categories.size();
  }

  private static double y(Axis axis, double value) {
    return BOTTOM - axis.share(value) * (BOTTOM - TOP);
  }
}
