package org.otparrivals.forecast;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.otparrivals.timetable.TripRun;

/** One feed's forecast at one moment. Immutable, so requests read it without waiting. */
public final class Forecast {
  private record Key(String tripId, LocalDate serviceDate) {}

  private final long issuedAt;
  private final List<TripForecast> trips;
  private final Map<TripRun, TripFacts> facts;
  private final Set<TripRun> cancelled;
  private final Map<Key, TripForecast> byTrip;

  public Forecast(long issuedAt, List<TripForecast> trips, Set<TripRun> cancelled) {
    this(
        issuedAt,
        trips,
        cancelled.stream().collect(Collectors.toMap(run -> run, _ -> TripFacts.CANCELED)));
  }

  public Forecast(long issuedAt, List<TripForecast> trips, Map<TripRun, TripFacts> facts) {
    this.issuedAt = issuedAt;
    this.trips = trips.parallelStream().map(TripForecast::freeze).toList();
    this.facts = Map.copyOf(facts);
    cancelled =
        facts.entrySet().stream()
            .filter(each -> each.getValue().relationship().isCancelled())
            .map(Map.Entry::getKey)
            .collect(Collectors.toUnmodifiableSet());
    byTrip = HashMap.newHashMap(trips.size());
    for (TripForecast trip : this.trips) {
      if (trip.run().trip().headways().isEmpty()) {
        byTrip.put(new Key(trip.run().trip().id(), trip.run().serviceDate()), trip);
      }
    }
  }

  public static Forecast empty(long issuedAt) {
    return new Forecast(issuedAt, List.of(), Set.of());
  }

  public long issuedAt() {
    return issuedAt;
  }

  public List<TripForecast> listTrips() {
    return trips;
  }

  /** The agency's facts alone, which stand when our times are withdrawn. */
  public Forecast withoutTimes() {
    return new Forecast(issuedAt, List.of(), facts);
  }

  /** The times and facts of some runs. */
  public Forecast only(Predicate<TripRun> wanted) {
    return new Forecast(
        issuedAt,
        trips.stream().filter(trip -> wanted.test(trip.run())).toList(),
        facts.entrySet().stream()
            .filter(each -> wanted.test(each.getKey()))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  /** Each run that the agency cancels, replaces, or gives other stops or platforms. */
  public Map<TripRun, TripFacts> facts() {
    return facts;
  }

  /** The runs that the agency's TripUpdates cancel or delete. They have no times. */
  public Set<TripRun> listCancelled() {
    return cancelled;
  }

  /** Headway trips have many runs a day and are found only in {@link #listTrips}. */
  public Optional<TripForecast> find(String tripId, LocalDate serviceDate) {
    return Optional.ofNullable(byTrip.get(new Key(tripId, serviceDate)));
  }
}
