package org.otparrivals.serving;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.otparrivals.bundle.Backend;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.graph.Inference;

/** Runs one bundle's networks on TensorFlow Serving, and in this process whenever that fails. */
public final class ServingBackend implements Backend, AutoCloseable {
  private final ServingConfig config;
  private final LongSupplier nanoTime;
  private final ServingClient client;
  private final List<ServedModel> models = new CopyOnWriteArrayList<>();

  public ServingBackend(ServingConfig config) {
    this(config, System::nanoTime);
  }

  ServingBackend(ServingConfig config, LongSupplier nanoTime) {
    this.config = config;
    this.nanoTime = nanoTime;
    client = new ServingClient(config);
  }

  /** Each model has its own breaker: a server may lack one and serve the others. */
  @Override
  public Inference open(String model, long version, Path directory) {
    var served = new ServedModel(model, version, directory, client, new CircuitBreaker(nanoTime));
    models.add(served);
    return served;
  }

  /** Adds the server and how each model fares on it to a status. */
  public void describe(ObjectNode status) {
    ObjectNode byName = status.put("server", config.toString()).putObject("models");
    models.forEach(model -> model.describe(byName));
  }

  @Override
  public void close() {
    client.close();
  }
}
