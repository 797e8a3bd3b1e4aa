package org.otparrivals.gtfs;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Headway;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.Trip;

/** Saves a timetable as a GTFS zip, from which {@link GtfsLoader} reads the same timetable. */
public final class TimetableFile {
  private static final String AGENCY_ID = "agency";

  /** Takes one row of a table. Null is an empty field. */
  private interface Rows {
    void add(@Nullable Object... values);
  }

  private final Timetable timetable;
  private final Map<Pattern, Integer> shapeIds = new LinkedHashMap<>();
  private final Map<String, Stop> stops = new LinkedHashMap<>();

  private TimetableFile(Timetable timetable) {
    this.timetable = timetable;
    for (Pattern pattern : timetable.listPatterns()) {
      pattern.stops().forEach(stop -> stops.putIfAbsent(stop.id(), stop));
      if (pattern.hasSurveyedShape()) {
        shapeIds.put(pattern, shapeIds.size());
      }
    }
  }

  /** The old file is replaced only by a whole new one. */
  public static void write(Timetable timetable, Path file) throws IOException {
    Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    Path draft = file.resolveSibling(file.getFileName() + ".part");
    try {
      try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
        new TimetableFile(timetable).writeTables(zip);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private void writeTables(ZipOutputStream zip) throws IOException {
    table(
        zip,
        "agency",
        "agency_id,agency_name,agency_url,agency_timezone",
        rows -> rows.add(AGENCY_ID, "Saved timetable", "https://example.org", timetable.zone()));
    table(zip, "routes", "route_id,agency_id,route_short_name,route_type", this::routes);
    table(
        zip,
        "stops",
        "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station",
        this::stops);
    table(zip, "shapes", "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence", this::shapes);
    table(zip, "calendar_dates", "service_id,date,exception_type", this::dates);
    table(zip, "trips", "route_id,service_id,trip_id,direction_id,block_id,shape_id", this::trips);
    table(
        zip,
        "stop_times",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,timepoint",
        this::stopTimes);
    table(
        zip,
        "frequencies",
        "trip_id,start_time,end_time,headway_secs,exact_times",
        this::frequencies);
    table(
        zip,
        "transfers",
        "from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time",
        this::transfers);
  }

  private static void table(ZipOutputStream zip, String name, String header, Consumer<Rows> content)
      throws IOException {
    zip.putNextEntry(new ZipEntry(name + ".txt"));
    CsvWriter csv = CsvWriter.builder().build(zip);
    csv.writeRecord(header.split(",", -1));
    content.accept(
        values ->
            csv.writeRecord(Stream.of(values).map(each -> Objects.toString(each, "")).toList()));
    csv.flush();
  }

  private void routes(Rows rows) {
    timetable.listPatterns().stream()
        .map(Pattern::route)
        .distinct()
        .forEach(route -> rows.add(route.id(), AGENCY_ID, route.name(), route.type()));
  }

  /**
   * Writes the stops and their stations. A timetable knows a station only as a set of ids, so any
   * id of the set that no trip serves is written as the station.
   */
  private void stops(Rows rows) {
    Set<String> written = new HashSet<>(stops.keySet());
    Map<Set<String>, String> stations = new HashMap<>();
    for (Stop stop : stops.values()) {
      Set<String> ids = stop.stationStopIds();
      if (!ids.isEmpty() && !stations.containsKey(ids)) {
        List<String> unserved = ids.stream().sorted().filter(id -> !written.contains(id)).toList();
        written.addAll(unserved);
        String station = unserved.isEmpty() ? "station of " + stop.id() : unserved.getFirst();
        stations.put(ids, station);
        rows.add(station, stop.name(), stop.latitude(), stop.longitude(), 1, null);
        unserved.stream()
            .skip(1)
            .forEach(
                id -> rows.add(id, stop.name(), stop.latitude(), stop.longitude(), 0, station));
      }
      rows.add(stop.id(), stop.name(), stop.latitude(), stop.longitude(), 0, stations.get(ids));
    }
  }

  private void shapes(Rows rows) {
    shapeIds.forEach(
        (pattern, id) -> {
          Shape shape = pattern.shape();
          for (int point = 0; point < shape.pointCount(); point++) {
            rows.add(id, shape.latitude(point), shape.longitude(point), point);
          }
        });
  }

  /**
   * Writes each service's dates. GTFS has no service without dates, so an empty one is written as a
   * removed date.
   */
  private void dates(Rows rows) {
    List<LocalDate> all = timetable.listServiceDates();
    Set<String> services = new HashSet<>();
    for (Trip trip : timetable.listTrips()) {
      if (services.add(trip.serviceId())) {
        List<LocalDate> dates = all.stream().filter(date -> timetable.runsOn(trip, date)).toList();
        for (LocalDate date : dates.isEmpty() ? List.of(LocalDate.EPOCH) : dates) {
          rows.add(
              trip.serviceId(),
              date.format(DateTimeFormatter.BASIC_ISO_DATE),
              dates.isEmpty() ? 2 : 1);
        }
      }
    }
  }

  private void trips(Rows rows) {
    for (Trip trip : timetable.listTrips()) {
      rows.add(
          trip.pattern().route().id(),
          trip.serviceId(),
          trip.id(),
          trip.directionId() == Trip.NO_DIRECTION ? "" : trip.directionId(),
          trip.blockId(),
          shapeIds.get(trip.pattern()));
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

  private void frequencies(Rows rows) {
    for (Trip trip : timetable.listTrips()) {
      for (Headway headway : trip.headways()) {
        rows.add(
            trip.id(),
            clock(headway.startSeconds()),
            clock(headway.endSeconds()),
            headway.everySeconds(),
            headway.exactTimes() ? 1 : 0);
      }
    }
  }

  private void transfers(Rows rows) {
    for (TransferRule rule : timetable.listTransferRules()) {
      rows.add(
          rule.fromStopId(),
          rule.toStopId(),
          rule.fromRouteId(),
          rule.toRouteId(),
          rule.fromTripId(),
          rule.toTripId(),
          rule.type(),
          rule.minimumSeconds());
    }
  }

  /**
   * A NeTEx journey may start before its operating day. GTFS cannot say so, and loses that trip.
   */
  private static String clock(int seconds) {
    int hours = Math.floorDiv(seconds, 3600);
    int rest = Math.floorMod(seconds, 3600);
    return twoDigits(hours) + ":" + twoDigits(rest / 60) + ":" + twoDigits(rest % 60);
  }

  private static String twoDigits(int number) {
    return (number >= 0 && number < 10 ? "0" : "") + number;
  }
}
