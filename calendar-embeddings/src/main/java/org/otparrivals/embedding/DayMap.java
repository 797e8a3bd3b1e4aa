package org.otparrivals.embedding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.otparrivals.chart.LabelMap;

/** The day types on a plane that keeps their distances as well as it can (classical MDS). */
public final class DayMap {
  /** A label, at the mean of its days. Both axes have the vectors' unit and no other meaning. */
  public record Point(String label, String kind, int days, double x, double y) {}

  private DayMap() {}

  /** One point per label of the training history; none without vectors. */
  public static List<Point> of(DayVectors vectors) {
    Map<List<String>, List<DayVectors.Seen>> byLabel = new LinkedHashMap<>();
    vectors.listSeen().stream()
        .sorted(
            Comparator.comparingInt(
                seen -> seen.type().isRare() ? Integer.MAX_VALUE : seen.dayOfWeek().getValue()))
        .forEach(
            seen ->
                byLabel
                    .computeIfAbsent(List.of(seen.kind(), seen.label()), _ -> new ArrayList<>())
                    .add(seen));
    List<List<DayVectors.Seen>> groups = List.copyOf(byLabel.values());
    if (groups.isEmpty() || vectors.dimensions() == 0) {
      return List.of();
    }
    DMatrixRMaj places =
        new DMatrixRMaj(
            groups.stream().map(group -> mean(vectors, group)).toArray(double[][]::new));
    DMatrixRMaj sums = CommonOps_DDRM.sumCols(places, null);
    CommonOps_DDRM.multAdd(-1.0 / groups.size(), ones(groups.size()), sums, places);
    DMatrixRMaj plane =
        PrincipalAxes.coordinates(CommonOps_DDRM.multTransB(places, places, null), 2);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      DayVectors.Seen first = groups.get(i).getFirst();
      points.add(
          new Point(
              first.label(), first.kind(), days(groups.get(i)), plane.get(i, 0), plane.get(i, 1)));
    }
    return points;
  }

  /** The same points, grouped by kind for drawing. */
  public static List<LabelMap.Point> listLabels(DayVectors vectors) {
    return of(vectors).stream()
        .map(point -> new LabelMap.Point(point.label(), point.kind(), point.x(), point.y()))
        .toList();
  }

  private static DMatrixRMaj ones(int rows) {
    DMatrixRMaj ones = new DMatrixRMaj(rows, 1);
    ones.fill(1);
    return ones;
  }

  private static double[] mean(DayVectors vectors, List<DayVectors.Seen> group) {
    double[] mean = new double[vectors.dimensions()];
    for (DayVectors.Seen seen : group) {
      float[] vector = vectors.of(seen.type());
      Arrays.setAll(mean, i -> mean[i] + vector[i] * seen.days() / (double) days(group));
    }
    return mean;
  }

  private static int days(List<DayVectors.Seen> group) {
    return group.stream().mapToInt(DayVectors.Seen::days).sum();
  }
}
