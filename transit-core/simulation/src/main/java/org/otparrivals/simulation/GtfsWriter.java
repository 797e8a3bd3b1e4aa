package org.otparrivals.simulation;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** Writes the simulated city's timetable as a GTFS zip. */
final class GtfsWriter {
  private static final String AGENCY_ID = "simulated";

  /** Takes one row of a table. */
  private interface Rows {
    void add(Object... values);
  }

  private final Timetable timetable;

  GtfsWriter(Timetable timetable) {
    this.timetable = timetable;
  }

  void write(Path file) {
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
        zip.setLevel(Deflater.BEST_SPEED);
        table(zip, "agency", "agency_id,agency_name,agency_url,agency_timezone", this::agency);
        table(zip, "routes", "route_id,agency_id,route_short_name,route_type", this::routes);
        table(zip, "stops", "stop_id,stop_name,stop_lat,stop_lon", this::stops);
        table(zip, "shapes", "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence", this::shapes);
        table(zip, "calendar_dates", "service_id,date,exception_type", this::dates);
        table(
            zip,
            "trips",
            "route_id,service_id,trip_id,trip_headsign,block_id,shape_id",
            this::trips);
        table(
            zip,
            "stop_times",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,timepoint",
            this::stopTimes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": cannot be written", e);
    }
  }

  private static void table(ZipOutputStream zip, String name, String header, Consumer<Rows> content)
      throws IOException {
    zip.putNextEntry(new ZipEntry(name + ".txt"));
    CsvWriter csv = CsvWriter.builder().build(zip);
    csv.writeRecord(header.split(",", -1));
    content.accept(values -> csv.writeRecord(Stream.of(values).map(String::valueOf).toList()));
    csv.flush();
  }

  private void agency(Rows rows) {
    rows.add(AGENCY_ID, "Simulated Transit", "https://example.org", timetable.zone().getId());
  }

  private void routes(Rows rows) {
    timetable.listPatterns().stream()
        .map(Pattern::route)
        .distinct()
        .forEach(route -> rows.add(route.id(), AGENCY_ID, route.name(), route.type()));
  }

  private void stops(Rows rows) {
    timetable.listPatterns().stream()
        .flatMap(pattern -> pattern.stops().stream())
        .distinct()
        .forEach(stop -> rows.add(stop.id(), stop.name(), stop.latitude(), stop.longitude()));
  }

  private void shapes(Rows rows) {
    for (Pattern pattern : timetable.listPatterns()) {
      Shape shape = pattern.shape();
      for (int point = 0; point < shape.pointCount(); point++) {
        rows.add(shapeId(pattern), shape.latitude(point), shape.longitude(point), point);
      }
    }
  }

  private void dates(Rows rows) {
    for (LocalDate date : timetable.listServiceDates()) {
      rows.add(Schedule.SERVICE_ID, date.format(DateTimeFormatter.BASIC_ISO_DATE), 1);
    }
  }

  private void trips(Rows rows) {
    for (Trip trip : timetable.listTrips()) {
      Pattern pattern = trip.pattern();
      rows.add(
          pattern.route().id(),
          trip.serviceId(),
          trip.id(),
          pattern.stops().getLast().name(),
          Objects.requireNonNull(trip.blockId()),
          shapeId(pattern));
    }
  }

  private void stopTimes(Rows rows) {
    for (Trip trip : timetable.listTrips()) {
      StopTimes times = trip.times();
      for (int stop = 0; stop < times.sequences().length; stop++) {
        rows.add(
            trip.id(),
            clock(times.arrivals()[stop]),
            clock(times.departures()[stop]),
            trip.pattern().stops().get(stop).id(),
            times.sequences()[stop],
            times.timepoints()[stop] ? 1 : 0);
      }
    }
  }

  private static String shapeId(Pattern pattern) {
    return pattern.route().id() + "-from-" + pattern.stops().getFirst().id();
  }

  private static String clock(int seconds) {
    return twoDigits(seconds / 3600)
        + ":"
        + twoDigits(seconds / 60 % 60)
        + ":"
        + twoDigits(seconds % 60);
  }

  private static String twoDigits(int number) {
    return (number < 10 ? "0" : "") + number;
  }
}
