package org.otparrivals.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Backend;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.graph.Devices;
import org.otparrivals.graph.Inference;
import org.otparrivals.serving.ServingBackend;

/** Runs one bundle's networks where the config says, and tells the status where that is. */
final class ConfiguredBackend implements Backend, AutoCloseable {
  private final @Nullable ServingBackend serving;

  /** Null while no network is open, so that asking for the status never loads TensorFlow. */
  private volatile @Nullable String device;

  ConfiguredBackend(@Nullable ServingConfig config) {
    serving = config == null ? null : new ServingBackend(config);
  }

  @Override
  public Inference open(String model, long version, Path directory) {
    device = Devices.nameInUse();
    return (serving == null ? Backend.IN_PROCESS : serving).open(model, version, directory);
  }

  void describe(ObjectNode status) {
    status.put("device", device);
    if (serving != null) {
      serving.describe(status.putObject("serving"));
    }
  }

  @Override
  public void close() {
    if (serving != null) {
      serving.close();
    }
  }
}
