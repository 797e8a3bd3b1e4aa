package org.otparrivals.arrivalnet;

import org.otparrivals.correction.CorrectingRecipe;
import org.otparrivals.correction.TripReader;
import org.otparrivals.graph.Network;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.training.TrainerSettings;

/** The four predictors of the ArrivalNet and NSATP papers. */
public final class ArrivalNetRecipe extends CorrectingRecipe<ArrivalNetSettings> {
  private final String name;
  private final Backbone backbone;
  private final boolean recovers;

  public ArrivalNetRecipe(String name, Backbone backbone, boolean recovers) {
    this.name = name;
    this.backbone = backbone;
    this.recovers = recovers;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public ArrivalNetSettings defaults() {
    return ArrivalNetSettings.DEFAULT;
  }

  @Override
  public TrainerSettings schedule() {
    return TrainerSettings.of(600, 6, 256, 0.002);
  }

  @Override
  public TripReader reader(ArrivalNetSettings settings, TrafficSignals signals) {
    return new StopWindow(settings, signals);
  }

  @Override
  public Network network(ArrivalNetSettings settings, int dayDimensions) {
    return new ArrivalNet(settings, backbone, recovers, dayDimensions);
  }
}
