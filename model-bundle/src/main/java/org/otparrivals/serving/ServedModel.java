package org.otparrivals.serving;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;

/**
 * One version of one model on TensorFlow Serving, with its copy in this process to fall back on.
 */
final class ServedModel implements Inference {
  /**
   * The tolerance between the server's answer and ours. A GPU's rounding stays within it, and
   * different weights do not.
   */
  private static final double TOLERATED_DIFFERENCE = 0.02;

  private final String name;
  private final long version;
  private final Set<String> outputNames;
  private final Inference local;
  private final ServingClient client;
  private final CircuitBreaker breaker;
  private final AtomicLong served = new AtomicLong();
  private final AtomicLong fallbacks = new AtomicLong();
  private volatile boolean trusted;
  private volatile @Nullable String problem;

  ServedModel(
      String name, long version, Path directory, ServingClient client, CircuitBreaker breaker) {
    this.name = name;
    this.version = version;
    this.client = client;
    this.breaker = breaker;
    outputNames = SavedModels.readOutputNames(directory);
    local = SavedModels.open(directory);
  }

  @Override
  public Map<String, int[]> inputShapes() {
    return local.inputShapes();
  }

  @Override
  public Map<String, Floats> run(Map<String, Floats> inputs) {
    if (breaker.admits()) {
      try {
        Map<String, Floats> outputs = ask(inputs);
        breaker.succeeded();
        served.incrementAndGet();
        problem = null;
        return outputs;
      } catch (ServingFailure e) {
        breaker.failed();
        trusted = false;
        problem = e.getMessage();
      }
    }
    fallbacks.incrementAndGet();
    return local.run(inputs);
  }

  @Override
  public void close() {
    local.close();
  }

  void describe(ObjectNode models) {
    models
        .putObject(name)
        .put("circuit", breaker.isOpen() ? "open" : "closed")
        .put("served", served.get())
        .put("fallbacks", fallbacks.get())
        .put("problem", problem);
  }

  /** A shared server may hold another's model under our name and version, so it is tried first. */
  private Map<String, Floats> ask(Map<String, Floats> inputs) throws ServingFailure {
    Map<String, Floats> outputs = client.predict(name, version, inputs, outputNames);
    if (!trusted) {
      for (Map.Entry<String, Floats> own : local.run(inputs).entrySet()) {
        if (!agree(own.getValue(), Objects.requireNonNull(outputs.get(own.getKey())))) {
          throw new ServingFailure("its answers are not those of this bundle's model");
        }
      }
      trusted = true;
    }
    return outputs;
  }

  private static boolean agree(Floats own, Floats theirs) {
    if (!Arrays.equals(own.shape(), theirs.shape())) {
      return false;
    }
    double difference = 0;
    double size = 0;
    for (int i = 0; i < own.values().length; i++) {
      if (Float.isFinite(own.values()[i])) {
        difference += Math.abs(own.values()[i] - theirs.values()[i]);
        size += Math.abs(own.values()[i]);
      }
    }
    return difference <= TOLERATED_DIFFERENCE * size;
  }
}
