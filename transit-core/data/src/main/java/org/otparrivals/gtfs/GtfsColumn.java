package org.otparrivals.gtfs;

import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Function;
import org.otparrivals.input.CsvRow;

/** A column that we use, and how to respell its values as the GTFS reference has them. */
record GtfsColumn(String name, boolean required, Function<CsvRow, String> spelling) {
  /** Even NA is an id. */
  static GtfsColumn text(String name) {
    return new GtfsColumn(name, true, row -> row.literal(name));
  }

  static GtfsColumn integer(String name) {
    return parsed(name, row -> Integer.toString(row.getInteger(name)));
  }

  static GtfsColumn flag(String name) {
    return parsed(
        name,
        row ->
            switch (row.literal(name).toLowerCase(Locale.ROOT)) {
              case "true" -> "1";
              case "false" -> "0";
              default -> Integer.toString(row.getInteger(name));
            });
  }

  static GtfsColumn degrees(String name, int most) {
    return parsed(
        name,
        row -> {
          double degrees = row.getNumber(name);
          if (Math.abs(degrees) > most) {
            throw row.problem(
                name + " " + row.literal(name) + " is not within " + most + " degrees");
          }
          return Double.toString(degrees);
        });
  }

  static GtfsColumn date(String name) {
    return parsed(name, row -> row.getDate(name).format(DateTimeFormatter.BASIC_ISO_DATE));
  }

  static GtfsColumn time(String name) {
    return parsed(
        name,
        row -> {
          int seconds = row.getTimeOfDay(name);
          return seconds / 3600 + twoDigits(seconds / 60 % 60) + twoDigits(seconds % 60);
        });
  }

  /** For what OneBusAway insists on and we do not use. */
  static GtfsColumn constant(String name, String value) {
    return new GtfsColumn(name, false, _ -> value);
  }

  GtfsColumn optional() {
    return new GtfsColumn(name, false, spelling);
  }

  GtfsColumn orElse(Function<CsvRow, String> fallback) {
    return new GtfsColumn(
        name,
        false,
        row -> row.literal(name).isEmpty() ? fallback.apply(row) : spelling.apply(row));
  }

  String read(CsvRow row) {
    String value = spelling.apply(row);
    if (required && value.isEmpty()) {
      throw row.problem(name + " is empty");
    }
    return value;
  }

  private static GtfsColumn parsed(String name, Function<CsvRow, String> spelling) {
    return new GtfsColumn(name, true, row -> row.findText(name) == null ? "" : spelling.apply(row));
  }

  private static String twoDigits(int value) {
    return (value < 10 ? ":0" : ":") + value;
  }
}
