package org.otparrivals.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One row of a batch: an array for each named input. An array shorter than its input is padded with
 * zeros, so sequences take only the memory of their own length.
 */
public record Example(Map<String, float[]> arrays) {
  /** Small enough for the processor's cache, large enough to hide the cost of a call. */
  private static final int ROWS_PER_RUN = 512;

  public float[] get(String name) {
    return Objects.requireNonNull(arrays.get(name), name);
  }

  /** This example with more inputs, such as its targets. */
  public Example with(Map<String, float[]> more) {
    Map<String, float[]> all = new HashMap<>(arrays);
    all.putAll(more);
    return new Example(Map.copyOf(all));
  }

  public boolean hasSameValues(Example other) {
    return arrays.size() == other.arrays.size()
        && arrays.entrySet().stream()
            .allMatch(entry -> Arrays.equals(entry.getValue(), other.arrays.get(entry.getKey())));
  }

  /** At most {@code most} examples, evenly spaced. */
  public static List<Example> thin(List<Example> examples, int most) {
    int count = Math.min(most, examples.size());
    return IntStream.range(0, count)
        .mapToObj(i -> examples.get((int) ((long) i * examples.size() / count)))
        .toList();
  }

  /** Stacks the inputs that {@code shapes} names. */
  public static Map<String, Floats> batch(List<Example> examples, Map<String, int[]> shapes) {
    Map<String, Floats> batch = new LinkedHashMap<>();
    shapes.forEach(
        (name, shape) -> {
          int size = Floats.sizeOf(shape);
          Floats floats =
              Floats.zeros(
                  IntStream.concat(IntStream.of(examples.size()), Arrays.stream(shape)).toArray());
          for (int row = 0; row < examples.size(); row++) {
            float[] values = examples.get(row).get(name);
            if (values.length > size) {
              throw new IllegalArgumentException(
                  values.length + " values for input " + name + " of " + size);
            }
            System.arraycopy(values, 0, floats.values(), row * size, values.length);
          }
          batch.put(name, floats);
        });
    return batch;
  }

  /** One output's row for each example; large batches are spread over the cores. */
  public static float[][] answer(Inference inference, List<Example> examples, String output) {
    float[][] rows = new float[examples.size()][];
    IntStream.range(0, Math.ceilDiv(rows.length, ROWS_PER_RUN))
        .parallel()
        .forEach(
            run -> {
              int from = run * ROWS_PER_RUN;
              List<Example> some =
                  examples.subList(from, Math.min(rows.length, from + ROWS_PER_RUN));
              Floats answers =
                  Objects.requireNonNull(
                      inference.run(batch(some, inference.inputShapes())).get(output), output);
              for (int row = 0; row < some.size(); row++) {
                rows[from + row] = answers.row(row);
              }
            });
    return rows;
  }
}
