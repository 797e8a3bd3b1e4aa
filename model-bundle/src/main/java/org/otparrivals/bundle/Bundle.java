package org.otparrivals.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.otparrivals.input.BadInputException;

/** A folder of trained models whose checksums were found right. Opening it needs no TensorFlow. */
public record Bundle(Path directory, Manifest manifest, Surroundings surroundings) {
  /** Refuses a missing, damaged or newer bundle with a {@link BadInputException}. */
  public static Bundle open(Path directory) {
    Manifest manifest = readManifest(directory);
    manifest.checksums().forEach((name, checksum) -> verify(directory, name, checksum));
    Path file = BundleFiles.surroundings(directory, manifest.version());
    JsonNode surroundings = BundleFiles.readJson(file, JsonNode.class);
    if (manifest.format() == 1 && surroundings instanceof ObjectNode fields) {
      fields.putNull("dayProfiles");
    }
    return new Bundle(
        directory, manifest, BundleFiles.bind(file, surroundings, Surroundings.class));
  }

  /** The manifest alone, without a look at the other files. */
  public static Manifest readManifest(Path directory) {
    Path file = directory.resolve(BundleFiles.MANIFEST);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          directory
              + ": not a bundle: it has no "
              + BundleFiles.MANIFEST
              + " (arrivals train --out makes one)");
    }
    JsonNode json = BundleFiles.readJson(file, JsonNode.class);
    JsonNode format = json.path("format");
    if (!format.isInt()) {
      throw new BadInputException(file + ": not a bundle's manifest: it names no format");
    }
    if (format.intValue() > Manifest.FORMAT) {
      throw new BadInputException(
          file
              + ": bundle format "
              + format
              + " is newer than format "
              + Manifest.FORMAT
              + ", which this version reads; upgrade otp-arrivals");
    }
    // Format 1 named no inputs.
    for (JsonNode model : json.path("models")) {
      if (model instanceof ObjectNode entry && !entry.has("inputs")) {
        entry.putObject("inputs");
      }
    }
    return BundleFiles.bind(file, json, Manifest.class);
  }

  /** The folder of a model's SavedModel. */
  public Path modelDirectory(String name) {
    return BundleFiles.model(directory, name, manifest.version());
  }

  /** The plain link times that it learned from, if any, as hourly means. */
  public Optional<Path> findLinkTimes() {
    return Optional.of(BundleFiles.linkTimes(directory, manifest.version())).filter(Files::exists);
  }

  static boolean liesWithin(Path directory, String name) {
    Path root = directory.toAbsolutePath().normalize();
    return root.resolve(name).normalize().startsWith(root);
  }

  private static void verify(Path directory, String name, String checksum) {
    if (!liesWithin(directory, name)) {
      throw new BadInputException(
          directory.resolve(BundleFiles.MANIFEST) + ": " + name + " lies outside the bundle");
    }
    Path file = directory.resolve(name);
    try {
      if (!BundleFiles.checksum(file).equals(checksum)) {
        throw new BadInputException(file + ": damaged: its checksum is not the manifest's");
      }
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": missing from the bundle", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
