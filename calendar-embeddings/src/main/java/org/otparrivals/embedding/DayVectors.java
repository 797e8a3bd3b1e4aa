package org.otparrivals.embedding;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.otparrivals.day.DayType;

/**
 * The learned vector of every type of day, seen or not. Immutable, and written and read by Jackson
 * as it is. Days that drive alike lie close together; a normal day is about 1 from the origin.
 */
public final class DayVectors {
  public static final int DEFAULT_DIMENSIONS = 4;

  /** Gives every day a vector of no length. */
  public static final DayVectors NONE = new DayVectors(0, Map.of(), List.of());

  /** A day type of the training history and how many days it had. */
  public record Seen(DayOfWeek dayOfWeek, String kind, String label, int days) {
    DayType type() {
      return new DayType(dayOfWeek, kind, label);
    }
  }

  @JsonProperty private final int dimensions;
  @JsonProperty private final Map<String, double[]> terms;
  @JsonProperty private final List<Seen> seen;
  private final Map<DayType, float[]> sums = new ConcurrentHashMap<>();

  @JsonCreator
  DayVectors(
      @JsonProperty("dimensions") int dimensions,
      @JsonProperty("terms") Map<String, double[]> terms,
      @JsonProperty("seen") List<Seen> seen) {
    this.dimensions = dimensions;
    this.terms = new TreeMap<>(terms);
    this.seen = List.copyOf(seen);
  }

  public int dimensions() {
    return dimensions;
  }

  /** A day's vector. Shared: do not change it. */
  public float[] of(DayType day) {
    return sums.computeIfAbsent(day, this::sum);
  }

  public List<Seen> listSeen() {
    return seen;
  }

  private float[] sum(DayType day) {
    float[] vector = new float[dimensions];
    for (Map.Entry<String, Double> term : DayTerms.of(day).entrySet()) {
      double[] part = terms.get(term.getKey());
      for (int i = 0; part != null && i < dimensions; i++) {
        vector[i] += (float) (term.getValue() * part[i]);
      }
    }
    return vector;
  }
}
