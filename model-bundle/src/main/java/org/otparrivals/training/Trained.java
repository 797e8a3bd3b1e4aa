package org.otparrivals.training;

import java.util.Map;
import org.otparrivals.graph.Floats;

/**
 * The weights that did best on the validation data.
 *
 * @param stoppedBy what ended the training: its steps, early stopping, its time budget or a NaN
 */
public record Trained(
    Map<String, Floats> weights,
    double validationLoss,
    int steps,
    double seconds,
    String stoppedBy) {
  public int parameters() {
    return weights.values().stream().mapToInt(weight -> weight.values().length).sum();
  }
}
