package org.otparrivals.profile;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.hours.LinkHours;

/**
 * The weights of the {@code calendar} predictor, as a bundle keeps them. A link's time is its level
 * times one plus the city's excess plus its own, both by hour and day features.
 */
@SuppressWarnings("ArrayRecordComponent")
public record LinkProfiles(float[] city, Map<String, Profile> links) {
  /** One link. */
  public record Profile(double levelSeconds, float[] weights) {}

  /** No day makes a link take less than this share of its level. */
  private static final double LEAST_FACTOR = 0.2;

  void requireFittedTo(DayFeatures features) {
    int size = features.count() * LinkHours.HOURS;
    if (city.length != size
        || links.values().stream().anyMatch(link -> link.weights().length != size)) {
      throw new IllegalArgumentException("the link profiles were fitted to other day vectors");
    }
  }

  /** An hour's weights hold at its middle; between two middles the factor runs straight. */
  double factor(double[] day, double secondsOfDay, float @Nullable [] own) {
    double position = secondsOfDay / 3600 - 0.5;
    int before = (int) Math.floor(position);
    double excess =
        excess(day, before, own) * (before + 1 - position)
            + excess(day, before + 1, own) * (position - before);
    return Math.max(LEAST_FACTOR, 1 + excess);
  }

  private double excess(double[] day, int anyHour, float @Nullable [] own) {
    int hour = Math.floorMod(anyHour, LinkHours.HOURS);
    return ProfileFit.apply(city, day, hour) + (own == null ? 0 : ProfileFit.apply(own, day, hour));
  }
}
