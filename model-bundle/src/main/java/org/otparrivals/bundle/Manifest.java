package org.otparrivals.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.otparrivals.training.TrainerSettings;

/**
 * What a bundle holds and what it was made from.
 *
 * @param version the name of its folders, and each model's version in TensorFlow Serving
 * @param skipped the reason for each model that was asked for and left out
 * @param checksums the SHA-256 of each file, by its path within the bundle
 */
public record Manifest(
    int format,
    long version,
    Instant createdAt,
    Data data,
    List<Model> models,
    Map<String, String> skipped,
    Map<String, String> checksums) {
  /** Raise it whenever the layout, or the meaning of a network's input, changes. */
  public static final int FORMAT = 2;

  /** The history learned from. Members train on the service dates before the validation date. */
  public record Data(
      List<String> sources,
      LocalDate firstDate,
      LocalDate firstValidationDate,
      LocalDate lastDate,
      long stopVisits,
      double stopRadiusMeters) {}

  /**
   * One trained model; serving is built from these same settings.
   *
   * @param inputs the names of the columns of each of its inputs; empty if it does not name them
   */
  public record Model(
      String name,
      JsonNode settings,
      TrainerSettings training,
      Map<String, Double> scores,
      String stoppedBy,
      Map<String, List<String>> inputs) {
    /** Without named inputs. */
    public Model(
        String name,
        JsonNode settings,
        TrainerSettings training,
        Map<String, Double> scores,
        String stoppedBy) {
      this(name, settings, training, scores, stoppedBy, Map.of());
    }
  }

  public List<String> listModelNames() {
    return models.stream().map(Model::name).toList();
  }
}
