package org.otparrivals.observation;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Recorded history that can be read any number of times. */
public interface ObservationSource {
  /** Hands over every observation in time order, with the share of the whole read so far. */
  void read(Consumer<Observation> observations, DoubleConsumer progress);
}
