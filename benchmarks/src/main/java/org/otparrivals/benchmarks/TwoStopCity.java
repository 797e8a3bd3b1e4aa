package org.otparrivals.benchmarks;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * Terminus-to-terminus times as a city that an engine can replay. Each recorded run is a trip of
 * two stops, scheduled to start when it did and to take its line's mean for that weekday and hour.
 */
final class TwoStopCity {
  private static final double METERS_PER_DEGREE = 111_000;
  private static final double LINE_METERS = 8000;

  private final List<PlainLinkTimes.Row> runs;
  private final Timetable timetable;

  /** The GTFS is written to {@code folder}. */
  TwoStopCity(List<PlainLinkTimes.Row> runs, WeekdayMeans schedule, Path folder) {
    this.runs = runs;
    writeLines(folder, runs.stream().map(PlainLinkTimes.Row::link).distinct().toList());
    writeTrips(folder, schedule);
    timetable = GtfsLoader.load(folder);
  }

  /** Writes rows as plain link times whose links are this city's. */
  static void writeLinkTimes(Stream<PlainLinkTimes.Row> rows, Path file) {
    write(
        file,
        "timestamp,link,seconds",
        rows.map(
            row ->
                List.of(
                    DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(row.time()),
                    stopId(row.link(), 0) + ":" + stopId(row.link(), 1),
                    Double.toString(row.seconds()))));
  }

  Timetable timetable() {
    return timetable;
  }

  List<PlainLinkTimes.Row> listRows() {
    return runs;
  }

  /** The trip of one of {@link #listRows}. */
  TripRun run(int row) {
    return timetable.run(timetable.findTrip("t" + row).orElseThrow(), dateOf(row));
  }

  /** Each departure and each arrival, reported as it happens. */
  ObservationSource reports() {
    List<Observation> reports = new ArrayList<>();
    for (int row = 0; row < runs.size(); row++) {
      long start = runs.get(row).time().toEpochSecond(ZoneOffset.UTC);
      long end = start + Math.round(runs.get(row).seconds());
      var trip = TripReference.of("t" + row, dateOf(row));
      reports.add(
          new StopReport(start, trip, "", new StopReference(0, null), StopReport.Event.DEPARTURE));
      reports.add(
          new StopReport(end, trip, "", new StopReference(1, null), StopReport.Event.ARRIVAL));
    }
    reports.sort(Comparator.comparingLong(Observation::time));
    return (observations, _) -> reports.forEach(observations);
  }

  private static void writeLines(Path folder, List<String> lines) {
    write(
        folder.resolve("agency.txt"),
        "agency_id,agency_name,agency_url,agency_timezone",
        Stream.of(List.of("a", "Two stops", "https://example.org", "UTC")));
    write(
        folder.resolve("routes.txt"),
        "route_id,agency_id,route_short_name,route_type",
        lines.stream().map(line -> List.of(line, "a", line, "3")));
    write(
        folder.resolve("stops.txt"),
        "stop_id,stop_name,stop_lat,stop_lon",
        IntStream.range(0, 2 * lines.size())
            .mapToObj(
                i ->
                    List.of(
                        stopId(lines.get(i / 2), i % 2),
                        lines.get(i / 2),
                        Double.toString(46 + i % 2 * LINE_METERS / METERS_PER_DEGREE),
                        Double.toString(14 + Math.floorDiv(i, 2) * 0.01))));
  }

  private void writeTrips(Path folder, WeekdayMeans schedule) {
    write(
        folder.resolve("calendar_dates.txt"),
        "service_id,date,exception_type",
        rows()
            .map(this::dateOf)
            .distinct()
            .map(
                date ->
                    List.of(date.toString(), date.format(DateTimeFormatter.BASIC_ISO_DATE), "1")));
    write(
        folder.resolve("trips.txt"),
        "route_id,service_id,trip_id",
        rows().map(row -> List.of(runs.get(row).link(), dateOf(row).toString(), "t" + row)));
    write(
        folder.resolve("stop_times.txt"),
        "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
        rows().flatMap(row -> Stream.of(call(row, 0, schedule), call(row, 1, schedule))));
  }

  private List<String> call(int row, int stop, WeekdayMeans schedule) {
    PlainLinkTimes.Row run = runs.get(row);
    double planned = schedule.seconds(run.link(), run.time().getDayOfWeek(), run.time().getHour());
    long seconds =
        run.time().toEpochSecond(ZoneOffset.UTC)
            - dateOf(row).atStartOfDay().toEpochSecond(ZoneOffset.UTC)
            + stop * Math.round(planned);
    String time =
        String.format(
            Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    return List.of("t" + row, Integer.toString(stop), stopId(run.link(), stop), time, time);
  }

  private Stream<Integer> rows() {
    return IntStream.range(0, runs.size()).boxed();
  }

  private LocalDate dateOf(int row) {
    return PlainLinkTimes.serviceDate(runs.get(row).time());
  }

  private static String stopId(String line, int stop) {
    return line + (stop == 0 ? "-start" : "-end");
  }

  private static void write(Path file, String header, Stream<List<String>> rows) {
    try (var output = new CsvOutput(file, List.of(header.split(",", -1)))) {
      rows.forEach(output::write);
      output.finish();
    }
  }
}
