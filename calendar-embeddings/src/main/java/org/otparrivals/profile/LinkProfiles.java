package org.otparrivals.profile;

import java.util.Map;

/**
 * The weights of the {@code calendar} predictor, as a bundle keeps them. A link's time is its level
 * times one plus the city's excess plus its own, both by hour and day features.
 */
@SuppressWarnings("ArrayRecordComponent")
public record LinkProfiles(float[] city, Map<String, Profile> links) {
  /** One link. */
  public record Profile(double levelSeconds, float[] weights) {}
}
