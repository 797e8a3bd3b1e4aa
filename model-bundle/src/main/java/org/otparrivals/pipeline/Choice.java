package org.otparrivals.pipeline;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.input.BadInputException;
import org.otparrivals.training.TrainerSettings;

/** A model specification: a model with the settings that it is to be trained with. */
public record Choice<S extends Record>(Trainable<S> model, S settings, TrainerSettings schedule) {
  public static <S extends Record> Choice<S> of(Trainable<S> model) {
    return new Choice<>(model, model.defaults(), model.schedule());
  }

  public String name() {
    return model.name();
  }

  public Choice<S> withSeed(long seed) {
    return new Choice<>(model, settings, schedule.withSeed(seed));
  }

  /** With the settings that an earlier bundle's model was trained with. */
  public Choice<S> like(Manifest.Model earlier) {
    return new Choice<>(
        model, bind(earlier.settings(), settings, name() + "'s settings"), earlier.training());
  }

  /** Changes one setting, of the model or of its training, as {@code --set} does. */
  public Choice<S> with(String key, String value) {
    ObjectNode own = BundleFiles.JSON.valueToTree(settings);
    ObjectNode training = BundleFiles.JSON.valueToTree(schedule);
    String place = "--set " + name() + "." + key + "=" + value;
    if (!own.has(key) && !training.has(key)) {
      throw new BadInputException(
          place
              + ": no such setting; known: "
              + Stream.concat(own.properties().stream(), training.properties().stream())
                  .map(Map.Entry::getKey)
                  .collect(Collectors.joining(", ")));
    }
    ObjectNode changed = own.has(key) ? own : training;
    changed.set(key, parse(place, value, changed.get(key)));
    return new Choice<>(model, bind(own, settings, place), bind(training, schedule, place));
  }

  /** Reads JSON as a record of the same type as {@code like}. */
  @SuppressWarnings("unchecked")
  static <T extends Record> T bind(JsonNode json, T like, String place) {
    try {
      return (T) BundleFiles.JSON.treeToValue(json, like.getClass());
    } catch (JsonProcessingException e) {
      String cause =
          e.getCause() instanceof IllegalArgumentException refusal
              ? refusal.getMessage()
              : e.getOriginalMessage();
      throw new BadInputException(place + ": " + cause, e);
    }
  }

  private static JsonNode parse(String place, String value, JsonNode present) {
    if (present.isTextual()) {
      return BundleFiles.JSON.getNodeFactory().textNode(value);
    }
    String refusal = place + ": expected a value like " + present;
    try {
      JsonNode parsed = BundleFiles.JSON.readTree(value);
      if (parsed.getNodeType() != present.getNodeType()
          || (present.isIntegralNumber() && !parsed.isIntegralNumber())) {
        throw new BadInputException(refusal);
      }
      return parsed;
    } catch (JsonProcessingException e) {
      throw new BadInputException(refusal, e);
    }
  }
}
