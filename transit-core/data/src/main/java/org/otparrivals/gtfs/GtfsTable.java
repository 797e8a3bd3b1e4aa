package org.otparrivals.gtfs;

import static org.otparrivals.gtfs.GtfsColumn.constant;
import static org.otparrivals.gtfs.GtfsColumn.date;
import static org.otparrivals.gtfs.GtfsColumn.degrees;
import static org.otparrivals.gtfs.GtfsColumn.flag;
import static org.otparrivals.gtfs.GtfsColumn.integer;
import static org.otparrivals.gtfs.GtfsColumn.text;
import static org.otparrivals.gtfs.GtfsColumn.time;

import java.util.List;
import java.util.Objects;
import org.onebusaway.gtfs.model.Agency;
import org.onebusaway.gtfs.model.Frequency;
import org.onebusaway.gtfs.model.Route;
import org.onebusaway.gtfs.model.ServiceCalendar;
import org.onebusaway.gtfs.model.ServiceCalendarDate;
import org.onebusaway.gtfs.model.ShapePoint;
import org.onebusaway.gtfs.model.Stop;
import org.onebusaway.gtfs.model.StopTime;
import org.onebusaway.gtfs.model.Transfer;
import org.onebusaway.gtfs.model.Trip;
import org.otparrivals.input.CsvRow;

/** A table with the columns that we use. The rest of a feed is never read, so it cannot fail. */
record GtfsTable(String name, Class<?> entity, boolean required, List<GtfsColumn> columns) {
  /** Ids are unique within a feed, so all its entities can belong to one agency. */
  static final String AGENCY_ID = "feed";

  /** No part of the GTFS reference: tools that merge feeds keep a renamed trip's id in it. */
  static final String ORIGINAL_TRIP_ID = "original_trip_id";

  /** Each comes after those that it refers to. */
  static final List<GtfsTable> ALL =
      List.of(
          required(
              "agency",
              Agency.class,
              constant("agency_id", AGENCY_ID),
              constant("agency_name", AGENCY_ID),
              constant("agency_url", AGENCY_ID),
              text("agency_timezone")),
          required(
              "stops",
              Stop.class,
              text("stop_id"),
              text("stop_name").orElse(row -> row.literal("stop_id")),
              text("parent_station").optional(),
              degrees("stop_lat", 90).optional().ifUnreadable(""),
              degrees("stop_lon", 180).optional().ifUnreadable("")),
          required(
              "routes",
              Route.class,
              text("route_id"),
              text("route_short_name").orElse(GtfsTable::longName),
              integer("route_type").orElse(_ -> "3").ifUnreadable("3")),
          required(
              "trips",
              Trip.class,
              text("trip_id"),
              text("route_id"),
              text("service_id"),
              text("shape_id").optional(),
              new GtfsColumn("direction_id", false, GtfsTable::direction),
              text(ORIGINAL_TRIP_ID).optional(),
              new GtfsColumn(
                  "block_id",
                  false,
                  row -> Objects.requireNonNullElse(row.findText("block_id"), ""))),
          required(
              "stop_times",
              StopTime.class,
              text("trip_id"),
              text("stop_id").optional(),
              integer("stop_sequence"),
              time("arrival_time").optional(),
              time("departure_time").optional(),
              flag("timepoint").optional().ifUnreadable("")),
          optional(
              "shapes",
              ShapePoint.class,
              text("shape_id"),
              integer("shape_pt_sequence"),
              degrees("shape_pt_lat", 90),
              degrees("shape_pt_lon", 180)),
          optional(
              "calendar",
              ServiceCalendar.class,
              text("service_id"),
              flag("monday").ifUnreadable("0"),
              flag("tuesday").ifUnreadable("0"),
              flag("wednesday").ifUnreadable("0"),
              flag("thursday").ifUnreadable("0"),
              flag("friday").ifUnreadable("0"),
              flag("saturday").ifUnreadable("0"),
              flag("sunday").ifUnreadable("0"),
              date("start_date"),
              date("end_date")),
          optional(
              "calendar_dates",
              ServiceCalendarDate.class,
              text("service_id"),
              date("date"),
              integer("exception_type").ifUnreadable("0")),
          optional(
              "frequencies",
              Frequency.class,
              text("trip_id"),
              time("start_time"),
              time("end_time"),
              integer("headway_secs"),
              flag("exact_times").optional().ifUnreadable("")),
          optional(
              "transfers",
              Transfer.class,
              text("from_stop_id").optional(),
              text("to_stop_id").optional(),
              text("from_route_id").optional(),
              text("to_route_id").optional(),
              text("from_trip_id").optional(),
              text("to_trip_id").optional(),
              integer("transfer_type").orElse(_ -> "0"),
              integer("min_transfer_time").optional()));

  /** Whether trips keep their stops and times without this table. */
  boolean isDispensable() {
    return entity == ShapePoint.class || entity == Transfer.class;
  }

  List<String> listColumnNames() {
    return columns.stream().map(GtfsColumn::name).toList();
  }

  List<String> listRequiredColumnNames() {
    return columns.stream().filter(GtfsColumn::required).map(GtfsColumn::name).toList();
  }

  private static GtfsTable required(String name, Class<?> entity, GtfsColumn... columns) {
    return new GtfsTable(name, entity, true, List.of(columns));
  }

  private static GtfsTable optional(String name, Class<?> entity, GtfsColumn... columns) {
    return new GtfsTable(name, entity, false, List.of(columns));
  }

  /** Anything but 0 or 1 is taken as not given. */
  private static String direction(CsvRow row) {
    return switch (row.literal("direction_id")) {
      case "0", "0.0" -> "0";
      case "1", "1.0" -> "1";
      default -> "";
    };
  }

  private static String longName(CsvRow row) {
    String name = row.literal("route_long_name");
    return name.isEmpty() ? row.literal("route_id") : name;
  }
}
