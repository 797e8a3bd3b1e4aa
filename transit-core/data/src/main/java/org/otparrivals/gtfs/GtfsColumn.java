package org.otparrivals.gtfs;

import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvRow;

/**
 * A column that we use, and how to respell its values as the GTFS reference has them.
 *
 * @param standIn what takes the place of a value that cannot be read; null if nothing can
 */
record GtfsColumn(
    String name, boolean required, Function<CsvRow, String> spelling, @Nullable String standIn) {
  /** OTP takes any numbers for a time, so 08:60:00 is nine o'clock. */
  private static final Pattern ANY_TIME = Pattern.compile("(\\d{1,3}):(\\d\\d):(\\d\\d)");

  GtfsColumn(String name, boolean required, Function<CsvRow, String> spelling) {
    this(name, required, spelling, null);
  }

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
          Matcher parts = ANY_TIME.matcher(row.literal(name));
          int seconds =
              parts.matches()
                  ? 3600 * Integer.parseInt(parts.group(1))
                      + 60 * Integer.parseInt(parts.group(2))
                      + Integer.parseInt(parts.group(3))
                  : row.getTimeOfDay(name);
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
        row -> {
          String value = spelling.apply(row);
          return value.isEmpty() ? fallback.apply(row) : value;
        });
  }

  /** The row is kept even if this value cannot be read. */
  GtfsColumn ifUnreadable(String value) {
    return new GtfsColumn(name, required, spelling, value);
  }

  String read(CsvRow row, Omissions omissions) {
    try {
      String value = spelling.apply(row);
      if (required && value.isEmpty()) {
        throw row.problem(name + " is empty");
      }
      return value;
    } catch (BadInputException e) {
      if (standIn == null) {
        throw e;
      }
      omissions.add(Omissions.Kind.VALUE, e);
      return standIn;
    }
  }

  private static GtfsColumn parsed(String name, Function<CsvRow, String> spelling) {
    return new GtfsColumn(name, true, row -> row.findText(name) == null ? "" : spelling.apply(row));
  }

  private static String twoDigits(int value) {
    return (value < 10 ? ":0" : ":") + value;
  }
}
