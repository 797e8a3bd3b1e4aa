package org.otparrivals.input;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads moments as epoch seconds, and times of day as seconds. Fractions are cut off. */
final class Times {
  private static final String CLOCK =
      "(?<h>\\d{1,3}):(?<m>\\d\\d?)(?::(?<s>\\d\\d?)(?:[.,]\\d+)?)?\\h*(?:(?<half>[AaPp])\\.?[Mm]\\.?)?";
  private static final String ZONE = "\\h*(?<zone>[-+A-Za-z][-+\\w:/]*)?(?:\\[.+])?";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);
  private static final Pattern SPELLED =
      Pattern.compile("(?<date>.{6,30}?)(?:[Tt_]|,?\\h+)" + CLOCK + ZONE);
  private static final Pattern COMPACT =
      Pattern.compile(
          "(?<date>(?:19|20)\\d{6})[T ]?(?<h>\\d\\d)(?<m>\\d\\d)(?<s>\\d\\d)(?<half>x)?" + ZONE);
  private static final Pattern SHORTENED = Pattern.compile("\\d[.,]\\d{1,8}[eE]\\+?\\d+");
  private static final double YEAR_1980 = 315_532_800;
  private static final double YEAR_2200 = 7_258_118_400.0;
  private static final int DAY_SECONDS = 86_400;

  private Times() {}

  /** A time without a zone is read in {@code zone}; in a repeated hour, as its first or last. */
  static long parse(String text, ZoneId zone, boolean last, CsvFile file) {
    if (text.length() == 20
        && text.charAt(19) == 'Z'
        && text.charAt(13) == ':'
        && Dates.isIsoDate(text)) {
      int hours = Dates.digits(text, 11, 13);
      int minutes = Dates.digits(text, 14, 16);
      int seconds = Dates.digits(text, 17, 19);
      return Dates.readIsoDate(text)
          .toEpochSecond(LocalTime.of(hours, minutes, seconds), ZoneOffset.UTC);
    }
    Matcher parts = text.indexOf(':') >= 0 ? SPELLED.matcher(text) : COMPACT.matcher(text);
    if (!parts.matches()) {
      return parseEpoch(text, file);
    }
    int clock = readClock(parts);
    if (clock >= 2 * DAY_SECONDS) {
      throw notATime();
    }
    LocalDateTime local = Dates.parse(parts.group("date"), file).atStartOfDay().plusSeconds(clock);
    ZonedDateTime zoned =
        local.atZone(parts.group("zone") == null ? zone : zoneOf(parts.group("zone")));
    return (last ? zoned.withLaterOffsetAtOverlap() : zoned).toEpochSecond();
  }

  /** The date of a value that may also have a time, as spreadsheets add to dates. */
  static LocalDate parseDate(String text, CsvFile file) {
    if (text.indexOf(':') < 0) {
      return Dates.parse(text, file);
    }
    Matcher parts = SPELLED.matcher(text);
    return Dates.parse(parts.matches() ? parts.group("date") : text, file);
  }

  /** Such as 8:05, 25:10:00 or 8:05:00 PM. */
  static int parseTimeOfDay(String text) {
    Matcher parts = TIME_OF_DAY.matcher(text);
    if (!parts.matches()) {
      throw new UnreadableValue("is not a time of day; write it like 08:05:00 or 25:10:00");
    }
    return readClock(parts);
  }

  private static int readClock(Matcher parts) {
    int hours = Integer.parseInt(parts.group("h"));
    int minutes = Integer.parseInt(parts.group("m"));
    int seconds = parts.group("s") == null ? 0 : Integer.parseInt(parts.group("s"));
    String half = parts.group("half");
    if (minutes > 59 || seconds > 60 || (half != null && hours > 12)) {
      throw new UnreadableValue("is no time on the clock");
    }
    if (half != null) {
      hours = hours % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    return 3600 * hours + 60 * minutes + seconds;
  }

  private static ZoneId zoneOf(String name) {
    try {
      return ZoneId.of(name.contains("/") ? name : name.toUpperCase(Locale.ROOT));
    } catch (DateTimeException e) {
      throw new UnreadableValue("has an unclear time zone; give an offset such as -05:00, or none");
    }
  }

  private static long parseEpoch(String text, CsvFile file) {
    double value = Numbers.parseSimple(text);
    if (Double.isNaN(value)) {
      if (SHORTENED.matcher(text).matches()) {
        throw new UnreadableValue("has lost digits, as in a spreadsheet; export it again in full");
      }
      try {
        value = Numbers.parse(text, file);
      } catch (UnreadableValue e) {
        throw notATime();
      }
    }
    while (value >= YEAR_2200 && Double.isFinite(value)) {
      value /= 1000;
    }
    if (!(value >= YEAR_1980 && value < YEAR_2200)) {
      throw notATime();
    }
    return (long) value;
  }

  private static UnreadableValue notATime() {
    return new UnreadableValue(
        "is not a date with a time; write it like 2026-03-31T08:05:00Z or in epoch seconds");
  }
}
