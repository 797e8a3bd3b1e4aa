package org.otparrivals.history;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** The two files of OpenTripPlanner's empirical-delay feature: typical delays by trip and stop. */
public final class EmpiricalDelays {
  /** Fewer say nothing of a 90th percentile. */
  static final int LEAST_VISITS = 5;

  private static final int LATEST_VISITS = 60;

  /** OTP takes delays from none to five hours. */
  private static final int LONGEST_DELAY_SECONDS = 5 * 3600;

  private static final String SERVICE_ID = "empirical_delay_service_id";
  private static final List<String> SERVICES = List.of("Weekday", "Saturday", "Sunday");
  private static final short[] NONE = {};

  private final Timetable timetable;

  /** By trip, then by service and stop. */
  private final Map<Trip, short[][]> delays = new HashMap<>();

  public EmpiricalDelays(Timetable timetable) {
    this.timetable = timetable;
  }

  /** Visits must come in time order. Those that the timetable no longer has are passed over. */
  public void learn(StopVisit visit) {
    Trip trip = timetable.findTrip(visit.journey().tripId()).orElse(null);
    int stop = trip == null ? -1 : trip.indexOfSequence(visit.stopSequence());
    if (trip == null
        || stop < 0
        || !trip.headways().isEmpty()
        || !trip.pattern().stops().get(stop).id().equals(visit.stopId())) {
      return;
    }
    int stops = trip.pattern().stopCount();
    short[][] ofTrip = delays.computeIfAbsent(trip, _ -> emptySamples(SERVICES.size() * stops));
    int slot = serviceOf(visit.journey().serviceDate().getDayOfWeek()) * stops + stop;
    short[] old = ofTrip[slot];
    ofTrip[slot] = Arrays.copyOfRange(old, old.length == LATEST_VISITS ? 1 : 0, old.length + 1);
    ofTrip[slot][ofTrip[slot].length - 1] =
        (short) Math.clamp(Math.round(visit.delaySeconds()), 0, LONGEST_DELAY_SECONDS);
  }

  /**
   * Returns the number of rows with delays. The names are those of OTP's code, not of its manual.
   */
  public long write(Path folder) {
    writeCalendar(folder.resolve("empirical_delay_calendar.csv"));
    long rows = 0;
    try (var output =
        CsvOutput.verbatim(
            folder.resolve("empirical_delay_trip_times.csv"),
            List.of(SERVICE_ID, "trip_id", "stop_id", "stop_sequence", "p50", "p90"))) {
      for (Trip trip : timetable.listTrips()) {
        short[][] ofTrip = delays.getOrDefault(trip, new short[0][]);
        List<Stop> stops = trip.pattern().stops();
        for (int slot = 0; slot < ofTrip.length; slot++) {
          if (ofTrip[slot].length >= LEAST_VISITS) {
            int stop = slot % stops.size();
            output.write(
                List.of(
                    SERVICES.get(slot / stops.size()),
                    trip.id(),
                    stops.get(stop).id(),
                    Integer.toString(stop + 1),
                    percentile(ofTrip[slot], 50),
                    percentile(ofTrip[slot], 90)));
            rows++;
          }
        }
      }
      output.finish();
    }
    return rows;
  }

  private void writeCalendar(Path file) {
    List<LocalDate> dates = timetable.listServiceDates();
    List<String> header = new ArrayList<>(List.of(SERVICE_ID, "start_date", "end_date"));
    Arrays.stream(DayOfWeek.values())
        .forEach(day -> header.add(day.name().toLowerCase(Locale.ROOT)));
    try (var output = CsvOutput.verbatim(file, header)) {
      for (int service = 0; service < SERVICES.size() && !dates.isEmpty(); service++) {
        List<String> row =
            new ArrayList<>(
                List.of(
                    SERVICES.get(service),
                    dates.getFirst().toString(),
                    dates.getLast().toString()));
        for (DayOfWeek day : DayOfWeek.values()) {
          row.add(serviceOf(day) == service ? "1" : "0");
        }
        output.write(row);
      }
      output.finish();
    }
  }

  private static int serviceOf(DayOfWeek day) {
    return Math.max(0, day.getValue() - DayOfWeek.FRIDAY.getValue());
  }

  /** By nearest rank. */
  private static String percentile(short[] sample, int percent) {
    short[] sorted = sample.clone();
    Arrays.sort(sorted);
    return Short.toString(sorted[Math.ceilDiv(percent * sorted.length, 100) - 1]);
  }

  private static short[][] emptySamples(int count) {
    short[][] samples = new short[count][];
    Arrays.fill(samples, NONE);
    return samples;
  }
}
