package org.otparrivals.pipeline;

import java.util.List;

/**
 * Our own models. They are built on this package, so it finds them as a service and does not name
 * them. Internal: a model of another jar is a {@link Recipe} service.
 */
public interface ModelCatalog {
  /** In the order in which they start training; the blends come last. */
  List<Trainable<?>> listModels();

  /** The names of those that are trained unless others are asked for. */
  List<String> listDefaultNames();
}
