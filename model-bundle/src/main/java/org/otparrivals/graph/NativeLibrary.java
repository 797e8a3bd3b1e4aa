package org.otparrivals.graph;

import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.tensorflow.Graph;
import org.tensorflow.SavedModelBundle;

/**
 * The ways into TensorFlow that load its native library. JavaCPP unpacks that library again when
 * its date differs from the jar's, and a jar's dates are local times. So a process in another time
 * zone would rewrite the file under a running planner and crash it; each zone gets a folder of its
 * own.
 */
final class NativeLibrary {
  private static final String CACHE_PROPERTY = "org.bytedeco.javacpp.cachedir";

  static {
    Path usual = Path.of(System.getProperty("user.home"), ".javacpp", "cache");
    Path cache = Path.of(System.getProperty(CACHE_PROPERTY, usual.toString()));
    System.setProperty(CACHE_PROPERTY, cacheFor(cache, ZoneId.systemDefault()).toString());
  }

  private NativeLibrary() {}

  static Graph newGraph() {
    return new Graph();
  }

  static SavedModelBundle.Loader loader(Path savedModel) {
    return SavedModelBundle.loader(savedModel.toString());
  }

  static Path cacheFor(Path cache, ZoneId zone) {
    return zone.normalized().equals(ZoneOffset.UTC)
        ? cache
        : cache.resolve(zone.getId().replaceAll("[/:]", "_"));
  }
}
