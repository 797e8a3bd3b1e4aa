package org.otparrivals.chart;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Labelled points in a plane whose two axes share one scale and have no meaning of their own. */
public final class LabelMap {
  private static final double HEIGHT = 330;
  private static final double MARGIN = 40;
  private static final double LABEL_HEIGHT = 14;
  private static final int LONGEST_LABEL = 26;

  /** One point; those of a group look alike. */
  public record Point(String label, String group, double x, double y) {}

  private final Svg svg = new Svg();
  private final Rectangle2D frame = new Rectangle2D.Double(2, 2, Svg.WIDTH - 4, HEIGHT - 4);
  private final List<Rectangle2D> taken = new ArrayList<>();

  private LabelMap() {}

  /** Earlier points get the better places for their labels. */
  public static String toSvg(String title, List<Point> points) {
    return new LabelMap().draw(title, fit(points));
  }

  private String draw(String title, List<Point> points) {
    svg.box(0, 0, Svg.WIDTH, HEIGHT, Svg.GRID, 0.25);
    Map<String, SeriesStyle> styles =
        SeriesStyle.assign(points.stream().map(Point::group).toList());
    points.forEach(point -> taken.add(new Rectangle2D.Double(point.x - 4, point.y - 4, 8, 8)));
    points.forEach(this::label);
    for (Point point : points) {
      svg.mark(point.x, point.y, Objects.requireNonNull(styles.get(point.group)), point.label);
    }
    return svg.finish(title, svg.legend(HEIGHT + 4, styles, false));
  }

  /** Takes the nearest free place. Where there is none, the mark's hint has to do. */
  private void label(Point point) {
    String text = Svg.shorten(point.label, LONGEST_LABEL);
    double width = text.length() * Svg.CHARACTER_WIDTH;
    for (int attempt = 0; attempt < 90; attempt++) {
      boolean right = attempt % 2 == 0;
      int rows = (attempt + 2) / 4 * (attempt / 2 % 2 == 0 ? 1 : -1);
      double x = point.x + (right ? 1 : -1) * (rows == 0 ? 7 : 14);
      double y = point.y + rows * LABEL_HEIGHT;
      var box =
          new Rectangle2D.Double(
              right ? x : x - width, y - LABEL_HEIGHT / 2, width, LABEL_HEIGHT - 1);
      if (frame.contains(box) && taken.stream().noneMatch(box::intersects)) {
        taken.add(box);
        if (rows != 0) {
          svg.line(point.x, point.y, x + (right ? -2 : 2), y, "#aab3bf", "none");
        }
        svg.text(x, y, right ? "start" : "end", text);
        return;
      }
    }
  }

  private static List<Point> fit(List<Point> points) {
    DoubleSummaryStatistics xs = points.stream().mapToDouble(Point::x).summaryStatistics();
    DoubleSummaryStatistics ys = points.stream().mapToDouble(Point::y).summaryStatistics();
    double perPixel =
        Math.max(
            1e-12,
            Math.max(
                (xs.getMax() - xs.getMin()) / (Svg.WIDTH - 2 * MARGIN),
                (ys.getMax() - ys.getMin()) / (HEIGHT - 2 * MARGIN)));
    return points.stream()
        .map(
            point ->
                new Point(
                    point.label,
                    point.group,
                    Svg.WIDTH / 2.0 + (point.x - (xs.getMin() + xs.getMax()) / 2) / perPixel,
                    HEIGHT / 2 - (point.y - (ys.getMin() + ys.getMax()) / 2) / perPixel))
        .toList();
  }
}
