package org.otparrivals.prediction;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.forecast.Events;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * Holds what was said or noted of trips until it is known what became of them. Scoring, the online
 * blend and training all learn from it. Internal.
 *
 * @param <T> a forecast, an example or the like
 */
public final class OpenTrips<T> {
  /** A trip is over once it has been silent, or overdue without a vehicle, for this long. */
  private static final int PATIENCE_SECONDS = 3600;

  /** Bounds what a vehicle that reports for ever on one trip can pile up. */
  private static final int MOST_NOTES = 2000;

  /** Hears of a trip's notes, the oldest first. Those made of another vehicle are left out. */
  public interface Listener<T> {
    /** Once for each stop, when the vehicle has left it or ended there, seen or not. */
    default void passed(List<T> notes, TripState state, int stop) {}

    /** Once for a trip that was seen. */
    default void over(List<T> notes, TripState state) {}
  }

  private record Note<T>(String vehicleId, T value) {}

  private static final class Open<T> {
    final List<Note<T>> notes = new ArrayList<>();
    int nextStop;
  }

  private final int mostNotes;
  private final Map<TripRun, Open<T>> trips = new LinkedHashMap<>();

  public OpenTrips() {
    this(MOST_NOTES);
  }

  /** Keeps only the latest so many notes of a trip. */
  public OpenTrips(int mostNotes) {
    this.mostNotes = mostNotes;
  }

  public void add(Outlook trip, T note) {
    List<Note<T>> notes = trips.computeIfAbsent(trip.run(), _ -> new Open<>()).notes;
    notes.add(new Note<>(trip.state().vehicleId(), note));
    if (notes.size() > mostNotes) {
      notes.removeFirst();
    }
  }

  /** A stop is judged by its arrival, or by its departure if only that was seen. */
  public static int scoredEvent(TripState state, int stop) {
    return Double.isNaN(state.arrival(stop)) ? Events.departureFrom(stop) : Events.arrivalAt(stop);
  }

  public void clear() {
    trips.clear();
  }

  /** Tells the listener what has happened since the last call. */
  public void settle(long now, Tracker tracker, Listener<T> listener) {
    trips
        .entrySet()
        .removeIf(
            entry -> {
              TripState state = tracker.findState(entry.getKey()).orElse(null);
              return state == null
                  ? now > entry.getKey().scheduledEnd() + PATIENCE_SECONDS
                  : settle(now, entry.getValue(), state, listener);
            });
  }

  private boolean settle(long now, Open<T> trip, TripState state, Listener<T> listener) {
    List<T> notes =
        trip.notes.stream()
            .filter(
                note -> note.vehicleId().isEmpty() || note.vehicleId().equals(state.vehicleId()))
            .map(Note::value)
            .toList();
    int end = state.hasEnded() ? state.run().stopCount() : state.lastLeft() + 1;
    while (trip.nextStop < end) {
      listener.passed(notes, state, trip.nextStop++);
    }
    long lastDue =
        state.hasStarted()
            ? state.heardAt()
            : Math.max(state.heardAt(), state.run().scheduledStart());
    boolean over = state.hasEnded() || now > lastDue + PATIENCE_SECONDS;
    if (over) {
      listener.over(notes, state);
    }
    return over;
  }
}
