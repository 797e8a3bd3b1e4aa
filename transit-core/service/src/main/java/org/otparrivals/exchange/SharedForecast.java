package org.otparrivals.exchange;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * What an {@code arrivals serve} process tells its followers.
 *
 * @param freshAt the time of the newest data behind the forecast; 0 if there is none
 * @param routeIds the routes that the server answers for
 */
public record SharedForecast(Forecast forecast, long freshAt, Set<String> routeIds) {
  public static final String FORECAST_FILE = "forecast.bin";
  public static final String DELAYS_FILE = "delays.bin";

  /** Takes each route from the first part that answers for it. */
  public static SharedForecast merge(List<SharedForecast> parts) {
    Set<String> taken = new HashSet<>();
    List<TripForecast> trips = new ArrayList<>();
    Map<TripRun, TripFacts> facts = new HashMap<>();
    long issuedAt = 0;
    long freshAt = 0;
    for (SharedForecast part : parts) {
      if (taken.containsAll(part.routeIds)) {
        continue;
      }
      Predicate<TripRun> wanted = run -> !taken.contains(run.pattern().route().id());
      part.forecast.listTrips().stream()
          .filter(trip -> wanted.test(trip.run()))
          .forEach(trips::add);
      part.forecast.facts().entrySet().stream()
          .filter(each -> wanted.test(each.getKey()))
          .forEach(each -> facts.put(each.getKey(), each.getValue()));
      taken.addAll(part.routeIds);
      issuedAt = Math.max(issuedAt, part.forecast.issuedAt());
      freshAt = Math.max(freshAt, part.freshAt);
    }
    return new SharedForecast(new Forecast(issuedAt, trips, facts), freshAt, taken);
  }

  public static Set<String> listRouteIds(Timetable timetable) {
    return timetable.listPatterns().stream()
        .map(pattern -> pattern.route().id())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
