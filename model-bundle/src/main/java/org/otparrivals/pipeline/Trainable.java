package org.otparrivals.pipeline;

import org.otparrivals.training.TrainerSettings;

/**
 * Something that {@code arrivals train} can put in a bundle.
 *
 * @param <S> a record of its sizes and inputs, which the manifest keeps; its constructor refuses
 *     bad values with an {@link IllegalArgumentException}
 */
public interface Trainable<S extends Record> {
  /** Its name in {@code --models-only}, {@code --only}, the config and the bundle. */
  String name();

  S defaults();

  TrainerSettings schedule();
}
