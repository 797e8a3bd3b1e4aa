package org.otparrivals.bundle;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.otparrivals.input.BadInputException;

/** Where a bundle's files lie, and how its JSON is written and read. */
public final class BundleFiles {
  public static final String MANIFEST = "manifest.json";
  public static final ObjectMapper JSON =
      JsonMapper.builder()
          .addModule(new JavaTimeModule())
          .enable(
              SerializationFeature.INDENT_OUTPUT, SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .disable(
              SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
              SerializationFeature.FAIL_ON_EMPTY_BEANS)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .build();

  private BundleFiles() {}

  public static void writeJson(Path file, Object value) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      JSON.writeValue(file.toFile(), value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T readJson(Path file, Class<T> type) {
    try {
      return JSON.readValue(file.toFile(), type);
    } catch (JsonProcessingException e) {
      throw damaged(file, e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /** Turns JSON that was read from a file into a value. */
  static <T> T bind(Path file, JsonNode json, Class<T> type) {
    try {
      return JSON.treeToValue(json, type);
    } catch (JsonProcessingException e) {
      throw damaged(file, e);
    }
  }

  private static BadInputException damaged(Path file, JsonProcessingException cause) {
    return new BadInputException(
        file + ": damaged: " + cause.getOriginalMessage().lines().findFirst().orElse(""), cause);
  }

  static Path model(Path bundle, String name, long version) {
    return bundle.resolve("models").resolve(name).resolve(Long.toString(version));
  }

  static Path surroundings(Path bundle, long version) {
    return bundle.resolve("surroundings").resolve(version + ".json");
  }

  static Path linkTimes(Path bundle, long version) {
    return bundle.resolve("surroundings").resolve(version + "-link-times.csv.gz");
  }

  /** TensorFlow Serving leaves this folder of a SavedModel alone. */
  public static Path asset(Path model, String fileName) {
    return model.resolve("assets.extra").resolve(fileName);
  }

  static String checksum(Path file) throws IOException {
    return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
  }
}
