package org.otparrivals.coverage;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The trips that are due at one moment. The components' names are keys of the status.
 *
 * @param cancelled the trips that would be due if the agency had not cancelled them
 * @param routes those with a due or cancelled trip, the most missing trips first
 * @param missingTrips at most {@link #MOST_LISTED}: first those whose vehicle has gone silent, last
 *     those of silent routes
 */
public record Coverage(
    int due,
    int tracked,
    int cancelled,
    List<OfRoute> routes,
    List<Listed> missingTrips,
    List<Listed> cancelledTrips) {
  public static final int MOST_LISTED = 500;

  /** Below this share of tracked trips, the page and {@code doctor} warn. */
  private static final double GOOD_SHARE = 0.8;

  /** One route's counts. */
  public record OfRoute(String routeId, String name, int due, int tracked, int cancelled) {
    /** Whether trips are due and none is tracked. */
    @JsonIgnore
    public boolean isSilent() {
      return due > 0 && tracked == 0;
    }
  }

  /** A missing or cancelled trip, with the time at which it was last tracked, if it ever was. */
  public record Listed(
      String tripId,
      String routeId,
      String routeName,
      String destination,
      Instant start,
      @Nullable Instant lastTracked) {}

  @JsonProperty
  public int missing() {
    return due - tracked;
  }

  @JsonProperty
  public long silentRoutes() {
    return routes.stream().filter(OfRoute::isSilent).count();
  }

  @JsonProperty
  public boolean isLow() {
    return tracked < GOOD_SHARE * due;
  }
}
