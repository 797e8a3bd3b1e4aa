package org.otparrivals.gtfs;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onebusaway.csv_entities.IndividualCsvEntityReader;
import org.onebusaway.csv_entities.exceptions.CsvException;
import org.onebusaway.gtfs.impl.GtfsRelationalDaoImpl;
import org.onebusaway.gtfs.model.Agency;
import org.onebusaway.gtfs.model.AgencyAndId;
import org.onebusaway.gtfs.model.Frequency;
import org.onebusaway.gtfs.model.ShapePoint;
import org.onebusaway.gtfs.model.StopTime;
import org.onebusaway.gtfs.model.Transfer;
import org.onebusaway.gtfs.model.Trip;
import org.onebusaway.gtfs.serialization.DuplicateEntityException;
import org.onebusaway.gtfs.serialization.EntityReferenceNotFoundException;
import org.onebusaway.gtfs.serialization.GtfsReader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.input.TextFile;
import org.otparrivals.timetable.Shape;

/**
 * A feed's rows as OneBusAway's entities. The rows come through our CSV reader, for its tolerance
 * and line numbers. Stop times and shape points, which are most of a feed, are kept as numbers.
 */
final class GtfsEntities {
  /** What OTP takes for a time, even if it is negative or weeks long. */
  private static final Pattern OTP_TIME = Pattern.compile("(-?\\d+:\\d+:\\d+)?");

  private final GtfsReader reader = new GtfsReader();
  private final GtfsRelationalDaoImpl store = new GtfsRelationalDaoImpl();
  private final Map<String, Calls> callsByTrip = new HashMap<>();
  private final Map<String, ShapePoints> pointsByShape = new HashMap<>();
  private final Map<String, String> originalTripIds = new HashMap<>();

  private final Set<String> brokenTripIds = new HashSet<>();
  private final Omissions omissions = new Omissions();
  private final boolean byLine;

  private GtfsEntities(boolean byLine) {
    this.byLine = byLine;
    reader.setEntityStore(store);
    reader.setDefaultAgencyId(GtfsTable.AGENCY_ID);
  }

  /**
   * @param byLine whether to read as OTP does, see {@link CsvFile#readByLine}. Faulty rows that OTP
   *     gets past are then left out; otherwise they are errors.
   */
  static GtfsEntities read(GtfsFiles files, boolean byLine) {
    GtfsEntities entities = new GtfsEntities(byLine);
    for (GtfsTable table : GtfsTable.ALL) {
      entities.read(table, files);
    }
    if (entities.store.getAllAgencies().isEmpty()) {
      throw files.problem("agency.txt has no rows");
    }
    return entities;
  }

  Omissions omissions() {
    return omissions;
  }

  /** Whether a row of its stop times or frequencies was left out. */
  boolean isBroken(String tripId) {
    return brokenTripIds.contains(tripId);
  }

  /** Everything but stop times and shape points. */
  GtfsRelationalDaoImpl store() {
    return store;
  }

  /** Gives a trip's calls away, so that their memory is free once they are mapped. */
  Calls takeCalls(String tripId) {
    return Objects.requireNonNullElseGet(callsByTrip.remove(tripId), Calls::new);
  }

  @Nullable String findOriginalId(String tripId) {
    return originalTripIds.get(tripId);
  }

  Optional<Shape> findShape(String shapeId) {
    return Optional.ofNullable(pointsByShape.get(shapeId)).flatMap(ShapePoints::findShape);
  }

  private void read(GtfsTable table, GtfsFiles files) {
    TextFile text = files.find(table.name()).orElse(null);
    if (text == null) {
      if (table.required()) {
        throw files.problem(table.name() + ".txt is missing");
      }
    } else if (files.isStray(table.name())) {
      omissions.add(
          Omissions.Kind.TABLE, text.name() + ": OTP reads only " + table.name() + ".txt");
    } else {
      try {
        CsvFile.find(text, table.listColumnNames(), Map.of()).ifPresent(file -> read(table, file));
      } catch (BadInputException e) {
        if (!(byLine && table.isDispensable())) {
          throw e;
        }
        omissions.add(Omissions.Kind.TABLE, e);
      }
    }
  }

  private void read(GtfsTable table, CsvFile file) {
    if (byLine) {
      file.readByLine(oddity -> omissions.add(Omissions.Kind.VALUE, oddity));
    } else {
      table.listColumnNames().forEach(file::requireAtMostOnce);
    }
    var rows =
        new IndividualCsvEntityReader(
            reader.getContext(),
            reader.getEntitySchemaFactory().getSchema(table.entity()),
            this::keep);
    rows.handleLine(table.listColumnNames());
    long[] count = {0};
    file.forEachRow(
        row -> {
          // Exports leave unused tables with any header, so the header is checked only if there are
          // rows.
          if (count[0]++ == 0) {
            file.require(table.listRequiredColumnNames());
          }
          try {
            read(table, row, rows);
          } catch (BadInputException e) {
            leaveOut(table, row, e);
          }
        });
  }

  private void read(GtfsTable table, CsvRow row, IndividualCsvEntityReader rows) {
    if (table.entity() == StopTime.class && hasUnknownStop(row)) {
      throw row.problem("stop_id " + row.literal("stop_id") + " is not in stops.txt");
    } else if (table.entity() == Frequency.class && row.getInteger("headway_secs") <= 0) {
      breakTrip(row, row.problem("headway_secs is not above 0"));
    } else if (table.entity() == Trip.class && !row.literal(GtfsTable.ORIGINAL_TRIP_ID).isEmpty()) {
      originalTripIds.put(row.literal("trip_id"), row.literal(GtfsTable.ORIGINAL_TRIP_ID));
    }
    List<String> values = new ArrayList<>(table.columns().size());
    table.columns().forEach(column -> values.add(column.read(row, omissions)));
    try {
      rows.handleLine(values);
    } catch (CsvException e) {
      throw explain(table, row, Throwables.getRootCause(e));
    }
  }

  /** A fault that stops OTP too stays an error. */
  private void leaveOut(GtfsTable table, CsvRow row, BadInputException fault) {
    boolean ofTrip = table.entity() == StopTime.class || table.entity() == Frequency.class;
    if (table.isDispensable()) {
      omissions.add(Omissions.Kind.ROW, fault);
    } else if (byLine && ofTrip && passesInOtp(row)) {
      breakTrip(row, fault);
    } else {
      throw fault;
    }
  }

  private void breakTrip(CsvRow row, BadInputException fault) {
    if (brokenTripIds.add(row.literal("trip_id"))) {
      omissions.add(Omissions.Kind.BROKEN_TRIP, fault);
    }
  }

  /** Of a trip's row, OTP insists only on the trip and on the form of the times. */
  private boolean passesInOtp(CsvRow row) {
    return store.getTripForId(new AgencyAndId(GtfsTable.AGENCY_ID, row.literal("trip_id"))) != null
        && Stream.of("arrival_time", "departure_time", "start_time", "end_time")
            .allMatch(column -> OTP_TIME.matcher(row.literal(column)).matches());
  }

  /** OneBusAway passes over an unknown stop, since a flexible service may name an area there. */
  private boolean hasUnknownStop(CsvRow row) {
    String id = row.literal("stop_id");
    return store.getStopForId(new AgencyAndId(GtfsTable.AGENCY_ID, id)) == null
        && !id.isEmpty()
        && row.findText("start_pickup_drop_off_window") == null;
  }

  private void keep(Object entity) {
    switch (entity) {
      case StopTime call ->
          callsByTrip.computeIfAbsent(call.getTrip().getId().getId(), _ -> new Calls()).add(call);
      case ShapePoint point ->
          pointsByShape
              .computeIfAbsent(point.getShapeId().getId(), _ -> new ShapePoints())
              .add(point);
      case Agency _ when !store.getAllAgencies().isEmpty() -> {
        // The agencies of a feed share their time zone.
      }
      default -> reader.injectEntity(entity);
    }
  }

  private static BadInputException explain(GtfsTable table, CsvRow row, Throwable cause) {
    String said = String.valueOf(cause.getMessage());
    if (cause instanceof DuplicateEntityException) {
      String idColumn = table.columns().getFirst().name();
      return row.problem(idColumn + " " + row.literal(idColumn) + " is used twice");
    } else if (!(cause instanceof EntityReferenceNotFoundException)) {
      return row.problem(said);
    } else if (table.entity() == Transfer.class) {
      return row.problem("it names a stop, route or trip that the feed does not have");
    }
    String kind = said.contains("model.Trip") ? "trip" : "route";
    return row.problem(
        "%1$s_id %2$s is not in %1$ss.txt".formatted(kind, row.literal(kind + "_id")));
  }
}
