package org.otparrivals.encoderdecoder;

import org.otparrivals.correction.CorrectingRecipe;
import org.otparrivals.correction.TripReader;
import org.otparrivals.graph.Network;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.training.TrainerSettings;

/** {@code edb}, and {@code edu} as its one-way setting. */
public final class EncoderDecoderRecipe extends CorrectingRecipe<EncoderDecoderSettings> {
  private final String name;
  private final boolean bidirectional;

  public EncoderDecoderRecipe(String name, boolean bidirectional) {
    this.name = name;
    this.bidirectional = bidirectional;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public EncoderDecoderSettings defaults() {
    return new EncoderDecoderSettings(bidirectional, 10, 64, 12, 16, true, false);
  }

  @Override
  public TrainerSettings schedule() {
    return TrainerSettings.of(1000, 6, 256, 0.005);
  }

  @Override
  public TripReader reader(EncoderDecoderSettings settings, TrafficSignals signals) {
    return new TripLinks(settings);
  }

  @Override
  public Network network(EncoderDecoderSettings settings, int dayDimensions) {
    return new EncoderDecoder(settings, dayDimensions);
  }
}
