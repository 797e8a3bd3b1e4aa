package org.otparrivals.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.ServingFolder;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.graph.Devices;
import org.otparrivals.graph.Inference;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.serving.ServingBackend;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one bundle's networks where the config says, and tells the status where that is. */
final class ConfiguredBackend implements Backend, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConfiguredBackend.class);

  private final @Nullable ServingBackend serving;

  /** Null while no network is open, so that asking for the status never loads TensorFlow. */
  private volatile @Nullable String device;

  private volatile @Nullable String copyProblem;

  ConfiguredBackend(@Nullable ServingConfig config) {
    serving = config == null ? null : new ServingBackend(config);
  }

  @Override
  public Inference open(String model, long version, Path directory) {
    device = Devices.nameInUse();
    return (serving == null ? Backend.IN_PROCESS : serving).open(model, version, directory);
  }

  /** Puts the networks where the server finds them. If that fails they run in this process. */
  void publish(Bundle bundle, FeedSetup setup) {
    ServingConfig config = setup.config().serving();
    if (config == null) {
      return;
    }
    // No feed's folder has a dot in its name.
    Path folder = setup.config().dataDirectory().resolve("tensorflow.serving");
    try {
      new ServingFolder(folder).publish(bundle, setup.feed().feedId());
    } catch (IOException e) {
      copyProblem = folder + ": the networks cannot be copied there: " + e;
      LOG.warn("{}", copyProblem);
    }
  }

  void describe(ObjectNode status) {
    status.put("device", device);
    if (serving != null) {
      serving.describe(status.putObject("serving").put("copyProblem", copyProblem));
    }
  }

  @Override
  public void close() {
    if (serving != null) {
      serving.close();
    }
  }
}
