package org.otparrivals.config;

import java.time.LocalTime;
import java.util.List;

/** A trained model to run, and where and when. */
public record ModelConfig(
    @Key(value = "The model's name, such as `arrivalnet-cnn`.", shorthand = true) String name,
    @Key("Run it only on these GTFS route ids.") List<String> routes,
    @Key("Run it only in these spans of the agency's local time, such as `07:00-09:30`.")
        List<HourRange> hours) {

  public boolean appliesTo(String routeId, LocalTime time) {
    return (routes.isEmpty() || routes.contains(routeId))
        && (hours.isEmpty() || hours.stream().anyMatch(range -> range.contains(time)));
  }
}
