package org.otparrivals.gtfs;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onebusaway.csv_entities.IndividualCsvEntityReader;
import org.onebusaway.csv_entities.exceptions.CsvException;
import org.onebusaway.gtfs.impl.GtfsRelationalDaoImpl;
import org.onebusaway.gtfs.model.Agency;
import org.onebusaway.gtfs.model.AgencyAndId;
import org.onebusaway.gtfs.model.ShapePoint;
import org.onebusaway.gtfs.model.StopTime;
import org.onebusaway.gtfs.model.Transfer;
import org.onebusaway.gtfs.model.Trip;
import org.onebusaway.gtfs.serialization.DuplicateEntityException;
import org.onebusaway.gtfs.serialization.EntityReferenceNotFoundException;
import org.onebusaway.gtfs.serialization.GtfsReader;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.timetable.Shape;

/**
 * A feed's rows as OneBusAway's entities. The rows come through our CSV reader, for its tolerance
 * and line numbers. Stop times and shape points, which are most of a feed, are kept as numbers.
 */
final class GtfsEntities {
  private final GtfsReader reader = new GtfsReader();
  private final GtfsRelationalDaoImpl store = new GtfsRelationalDaoImpl();
  private final Map<String, Calls> callsByTrip = new HashMap<>();
  private final Map<String, ShapePoints> pointsByShape = new HashMap<>();
  private final Map<String, String> originalTripIds = new HashMap<>();

  private GtfsEntities() {
    reader.setEntityStore(store);
    reader.setDefaultAgencyId(GtfsTable.AGENCY_ID);
  }

  static GtfsEntities read(GtfsFiles files) {
    if (files.find("calendar").isEmpty() && files.find("calendar_dates").isEmpty()) {
      throw files.problem("has neither calendar.txt nor calendar_dates.txt");
    }
    GtfsEntities entities = new GtfsEntities();
    for (GtfsTable table : GtfsTable.ALL) {
      Optional<CsvFile> file =
          files
              .find(table.name())
              .flatMap(text -> CsvFile.find(text, table.listColumnNames(), Map.of()));
      long rows = file.map(found -> entities.read(table, found)).orElse(0L);
      if (rows == 0 && table.required()) {
        throw files.problem(table.name() + ".txt is missing or has no rows");
      }
    }
    return entities;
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

  private long read(GtfsTable table, CsvFile file) {
    var rows =
        new IndividualCsvEntityReader(
            reader.getContext(),
            reader.getEntitySchemaFactory().getSchema(table.entity()),
            this::keep);
    rows.handleLine(table.listColumnNames());
    long[] count = {0};
    file.forEachRow(
        row -> {
          // Exports leave unused tables with any header, so it matters only once there are rows.
          if (count[0]++ == 0) {
            file.require(table.listRequiredColumnNames());
          }
          if (table.entity() == StopTime.class) {
            checkStop(row);
          } else if (table.entity() == Trip.class
              && !row.literal(GtfsTable.ORIGINAL_TRIP_ID).isEmpty()) {
            originalTripIds.put(row.literal("trip_id"), row.literal(GtfsTable.ORIGINAL_TRIP_ID));
          }
          List<String> values = new ArrayList<>(table.columns().size());
          table.columns().forEach(column -> values.add(column.read(row)));
          try {
            rows.handleLine(values);
          } catch (CsvException e) {
            refuse(table, row, Throwables.getRootCause(e));
          }
        });
    return count[0];
  }

  /** OneBusAway passes over an unknown stop, since a flexible service may name an area there. */
  private void checkStop(CsvRow row) {
    String id = row.literal("stop_id");
    if (store.getStopForId(new AgencyAndId(GtfsTable.AGENCY_ID, id)) == null
        && !id.isEmpty()
        && row.findText("start_pickup_drop_off_window") == null) {
      throw row.problem("stop_id " + id + " is not in stops.txt");
    }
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

  /** A transfer to something that the feed no longer has is harmless, and is left out. */
  private static void refuse(GtfsTable table, CsvRow row, Throwable cause) {
    String said = String.valueOf(cause.getMessage());
    if (cause instanceof DuplicateEntityException) {
      String idColumn = table.columns().getFirst().name();
      throw row.problem(idColumn + " " + row.literal(idColumn) + " is used twice");
    } else if (!(cause instanceof EntityReferenceNotFoundException)) {
      throw row.problem(said);
    } else if (table.entity() != Transfer.class) {
      String kind = said.contains("model.Trip") ? "trip" : "route";
      throw row.problem(
          "%1$s_id %2$s is not in %1$ss.txt".formatted(kind, row.literal(kind + "_id")));
    }
  }
}
