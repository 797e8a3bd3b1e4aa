package org.otparrivals.gtfs;

import com.google.common.primitives.ImmutableDoubleArray;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onebusaway.gtfs.model.ShapePoint;
import org.otparrivals.timetable.Shape;

/** One shape's rows of {@code shapes.txt}, gathered in any order. */
final class ShapePoints {
  private static final int NUMBERS_IN_ROW = 3;

  private final ImmutableDoubleArray.Builder numbers = ImmutableDoubleArray.builder();

  void add(ShapePoint point) {
    numbers.add(point.getSequence()).add(point.getLat()).add(point.getLon());
  }

  /** Empty if there is no line to follow. */
  Optional<Shape> findShape() {
    ImmutableDoubleArray rows = numbers.build();
    List<Integer> starts =
        IntStream.iterate(0, i -> i < rows.length(), i -> i + NUMBERS_IN_ROW)
            .boxed()
            .sorted(Comparator.comparingDouble(rows::get))
            .toList();
    return starts.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Shape(
                starts.stream().mapToDouble(start -> rows.get(start + 1)).toArray(),
                starts.stream().mapToDouble(start -> rows.get(start + 2)).toArray()));
  }
}
