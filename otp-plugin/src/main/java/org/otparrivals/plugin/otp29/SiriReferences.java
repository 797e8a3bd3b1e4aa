package org.otparrivals.plugin.otp29;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.site.RegularStop;
import org.opentripplanner.transit.model.timetable.Trip;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.opentripplanner.updater.spi.UpdateException;
import org.opentripplanner.updater.trip.TimetableSnapshotManager;
import org.opentripplanner.updater.trip.siri.CallWrapper;
import org.opentripplanner.updater.trip.siri.EntityResolver;
import org.opentripplanner.updater.trip.siri.SiriFuzzyTripMatcher;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.graph.GraphStops;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.realtime.SiriEstimates;
import uk.org.siri.siri21.EstimatedVehicleJourney;

/** Finds a SIRI journey's trip and stops by OTP's own rules, so that both mean the same run. */
record SiriReferences(
    EntityResolver resolver,
    @Nullable SiriFuzzyTripMatcher matcher,
    TimetableSnapshotManager snapshots,
    PlannerGraph graph,
    GraphStops stops)
    implements SiriEstimates.References {

  @Override
  public Optional<SiriEstimates.Planned> findJourney(EstimatedVehicleJourney journey) {
    List<CallWrapper> calls = listCalls(journey);
    Trip trip = findTrip(journey, calls);
    TripPattern pattern = trip == null ? null : graph.transit().findPattern(trip);
    TripTimes<?> times =
        pattern == null ? null : pattern.getScheduledTimetable().getTripTimes(trip);
    if (trip == null || pattern == null || times == null) {
      return Optional.empty();
    }
    return Optional.of(
        new SiriEstimates.Planned(
            trip.getId().getId(),
            resolver.resolveServiceDate(journey, calls),
            pattern.getStops().stream().map(stops::get).toList(),
            IntStream.range(0, times.getNumStops()).map(times::gtfsSequenceOfStopIndex).toArray()));
  }

  @Override
  public String toStopId(String stopPointRef) {
    RegularStop stop = stopPointRef.isEmpty() ? null : resolver.resolveQuay(stopPointRef);
    return stop == null ? stopPointRef : stop.getId().getId();
  }

  private @Nullable Trip findTrip(EstimatedVehicleJourney journey, List<CallWrapper> calls) {
    try {
      Trip named = resolver.resolveTrip(journey);
      if (named != null || matcher == null) {
        return named;
      }
      Object match =
          matcher.match(
              journey,
              calls,
              resolver,
              snapshots::resolve,
              snapshots::getNewTripPatternForModifiedTrip);
      return OtpInternals.readField(match, "trip", Trip.class);
    } catch (RuntimeException e) {
      // No match, or a blank reference. OTP has logged it, and the other journeys still count.
      return null;
    }
  }

  /** OTP refuses calls without an order, which we can still read. */
  private static List<CallWrapper> listCalls(EstimatedVehicleJourney journey) {
    try {
      return CallWrapper.of(journey);
    } catch (UpdateException e) {
      return List.of();
    }
  }
}
