package org.otparrivals.chart;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** An SVG drawing with no script, style sheet or outside reference. All text is escaped. */
final class Svg {
  static final int WIDTH = 440;

  /** A generous average for the font below, since no font can be measured here. */
  static final double CHARACTER_WIDTH = 7;

  static final String GRID = "#d9dee5";
  private static final int LEGEND_ROW_HEIGHT = 18;

  private final StringBuilder body = new StringBuilder();

  void line(double x1, double y1, double x2, double y2, String colour, String dashes) {
    path(point("M", x1, y1) + point("L", x2, y2), colour, 1, dashes);
  }

  void path(String steps, String colour, double width, String dashes) {
    add(
        "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\" stroke-dasharray=\"%s\"/>",
        steps, colour, width, dashes);
  }

  void area(String steps, String colour, double opacity) {
    add("<path d=\"%sZ\" fill=\"%s\" fill-opacity=\"%.2f\"/>", steps, colour, opacity);
  }

  void box(double x, double y, double width, double height, String colour, double opacity) {
    area(
        point("M", x, y) + point("h", width) + point("v", height) + point("h", -width),
        colour,
        opacity);
  }

  /** The hint shows when the pointer rests on the mark. */
  void mark(double x, double y, SeriesStyle style, String hint) {
    add(
        "<path transform=\"translate(%.1f %.1f)\" d=\"%s\" fill=\"%s\"><title>%s</title></path>",
        x, y, style.mark(), style.colour(), escape(hint));
  }

  void hollowMark(double x, double y, SeriesStyle style, String hint) {
    add(
        "<path transform=\"translate(%.1f %.1f)\" d=\"%s\" fill=\"#fff\" stroke=\"%s\"><title>%s</title></path>",
        x, y, style.mark(), style.colour(), escape(hint));
  }

  /** An unseen spot that shows a hint. */
  void hint(double x, double y, String hint) {
    add(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" fill-opacity=\"0\"><title>%s</title></circle>",
        x, y, escape(hint));
  }

  /** Text centred on {@code y}; the anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y + 4, anchor, escape(text));
  }

  /** Draws the names in rows from {@code top} down, and returns where they end. */
  double legend(double top, Map<String, SeriesStyle> styles, boolean withLines) {
    double x = 4;
    double y = top + LEGEND_ROW_HEIGHT / 2.0;
    double sample = withLines ? 26 : 10;
    for (Map.Entry<String, SeriesStyle> entry : styles.entrySet()) {
      String name = shorten(entry.getKey(), 40);
      double width = sample + 16 + name.length() * CHARACTER_WIDTH;
      if (x + width > WIDTH) {
        x = 4;
        y += LEGEND_ROW_HEIGHT;
      }
      SeriesStyle style = entry.getValue();
      if (withLines) {
        path(point("M", x, y) + point("h", sample), style.colour(), 2, style.dashes());
      }
      mark(x + sample / 2, y, style, entry.getKey());
      text(x + sample + 4, y, "start", name);
      x += width;
    }
    return y + LEGEND_ROW_HEIGHT / 2.0;
  }

  String finish(String title, double height) {
    return String.format(
        Locale.ROOT,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" role=\"img\""
            + " aria-label=\"%s\" font-size=\"12.5\" fill=\"currentColor\">%s</svg>",
        WIDTH,
        height,
        escape(title),
        body);
  }

  /** One step of a path. */
  static String point(String command, double... coordinates) {
    return Arrays.stream(coordinates)
        .mapToObj(value -> String.format(Locale.ROOT, "%.1f", value))
        .collect(Collectors.joining(" ", command, ""));
  }

  static String shorten(String text, int mostCharacters) {
    return text.codePointCount(0, text.length()) <= mostCharacters
        ? text
        : text.substring(0, text.offsetByCodePoints(0, mostCharacters - 1)) + "…";
  }

  @FormatMethod
  private void add(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values));
  }

  private static String escape(String text) {
    return XmlEscapers.xmlAttributeEscaper().escape(text);
  }
}
