package org.otparrivals.forecaster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.graph.Example;
import org.otparrivals.input.BadInputException;

/** Picks, by name, the columns that a stored network was trained on from those read today. */
final class StoredColumns {
  /** Only for the inputs that differ. */
  private final Map<String, int[]> indices = new HashMap<>();

  /** Refuses a column that this version cannot read with a {@link BadInputException}. */
  StoredColumns(Map<String, List<String>> stored) {
    stored.forEach(
        (input, names) -> {
          List<String> known = TripInputs.COLUMNS.getOrDefault(input, List.of());
          for (String name : names) {
            if (!known.contains(name)) {
              throw new BadInputException(
                  "the bundle's forecaster reads the column "
                      + input
                      + "."
                      + name
                      + ", which this version does not know; upgrade otp-arrivals");
            }
          }
          if (!names.equals(known)) {
            indices.put(input, names.stream().mapToInt(known::indexOf).toArray());
          }
        });
  }

  Example pick(Example all) {
    if (indices.isEmpty()) {
      return all;
    }
    Map<String, float[]> picked = new HashMap<>();
    indices.forEach(
        (input, columns) -> {
          float[] table = all.get(input);
          int width = TripInputs.width(input);
          float[] kept = new float[table.length / width * columns.length];
          for (int i = 0; i < kept.length; i++) {
            kept[i] = table[i / columns.length * width + columns[i % columns.length]];
          }
          picked.put(input, kept);
        });
    return all.with(picked);
  }
}
