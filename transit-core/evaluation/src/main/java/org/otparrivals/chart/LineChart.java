package org.otparrivals.chart;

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

  private final String valueName;
  private final String categoryName;
  private final List<String> categories;
  private final Map<String, double[]> lines = new LinkedHashMap<>();
  private double[] bandLows = {};
  private double[] bandHighs = {};
  private double reference;

  public LineChart(String valueName, String categoryName, List<String> categories) {
    this.valueName = valueName;
    this.categoryName = categoryName;
    this.categories = List.copyOf(categories);
  }

  public LineChart line(String name, double[] values) {
    lines.put(name, values);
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

  public String toSvg() {
    Axis axis =
        Axis.around(
            Stream.concat(
                    lines.values().stream(),
                    Stream.of(bandLows, bandHighs, new double[] {reference}))
                .flatMapToDouble(DoubleStream::of));
    Svg svg = new Svg();
    drawAxes(svg, axis);
    drawBand(svg, axis);
    Map<String, Pen> pens = Pen.assign(lines.keySet());
    // The first line matters most, so it goes on top.
    for (Map.Entry<String, Pen> entry : List.copyOf(pens.entrySet()).reversed()) {
      drawLine(svg, axis, entry.getKey(), entry.getValue());
    }
    return svg.finish(valueName + " by " + categoryName, svg.legend(BOTTOM + 44, pens, true));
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
      svg.text(x(i), BOTTOM + 13, "middle", categories.get(i));
    }
    svg.text((LEFT + RIGHT) / 2, BOTTOM + 31, "middle", categoryName);
  }

  private void drawBand(Svg svg, Axis axis) {
    List<Integer> known =
        IntStream.range(0, bandLows.length)
            .filter(i -> Double.isFinite(bandLows[i] + bandHighs[i]))
            .boxed()
            .toList();
    String colour = Pen.of(0).colour();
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

  private void drawLine(Svg svg, Axis axis, String name, Pen pen) {
    double[] values = Objects.requireNonNull(lines.get(name));
    StringBuilder steps = new StringBuilder();
    for (int i = 0; i < values.length; i++) {
      if (Double.isFinite(values[i])) {
        boolean joined = i > 0 && Double.isFinite(values[i - 1]);
        steps.append(Svg.point(joined ? "L" : "M", x(i), y(axis, values[i])));
        String hint = name + ", " + categories.get(i) + ": " + Axis.label(values[i]);
        svg.mark(x(i), y(axis, values[i]), pen, hint);
      }
    }
    svg.path(steps.toString(), pen.colour(), 2, pen.dashes());
  }

  private double x(int category) {
    return LEFT + (category + 0.5) * (RIGHT - LEFT) / categories.size();
  }

  private static double y(Axis axis, double value) {
    return BOTTOM - axis.share(value) * (BOTTOM - TOP);
  }
}
