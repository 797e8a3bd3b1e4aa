package org.otparrivals.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads the dates and times of one event.
 *
 * @param zone in which the event's days are counted
 */
record IcsTimes(ZoneId zone) {
  private static final DateTimeFormatter DATE_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss").withResolverStyle(ResolverStyle.STRICT);
  private static final Pattern SYNTAX = Pattern.compile("\\d{8}(T\\d{6}Z?)?");

  /** As the zone database, Outlook and others name it. */
  private static final Pattern UTC =
      Pattern.compile(
          "(?i)(.*/)?(UTC|UCT|GMT([-+]?0)?|Z|Zulu|Universal|Greenwich)|.*Coordinated Universal Time");

  /**
   * The zone in which the event's days are counted. That is the agency's, unless the event starts
   * at midnight in its own zone, or the agency's zone is UTC, which may only be the machine's
   * default.
   */
  static IcsTimes of(ContentLine start, ZoneId agency) {
    ZonedDateTime time = new IcsTimes(agency).read(start);
    boolean keepsItsZone =
        !isUtc(time.getZone()) && (isUtc(agency) || time.toLocalTime().equals(LocalTime.MIDNIGHT));
    return new IcsTimes(keepsItsZone ? time.getZone() : agency);
  }

  static boolean isUtc(ZoneId zone) {
    return zone.normalized().equals(ZoneOffset.UTC);
  }

  ZonedDateTime read(ContentLine line) {
    return read(line, line.value());
  }

  /** In the zone that it states. A date, or a time in no zone that we know, is local. */
  ZonedDateTime read(ContentLine line, String value) {
    String compact = value.strip().replaceAll("[-:]", "").toUpperCase(Locale.ROOT);
    try {
      if (!SYNTAX.matcher(compact).matches()) {
        throw new DateTimeException(compact);
      } else if (!compact.contains("T")) {
        return LocalDateTime.parse(compact + "T000000", DATE_TIME).atZone(zone);
      }
      return LocalDateTime.parse(compact.replace("Z", ""), DATE_TIME)
          .atZone(
              compact.endsWith("Z")
                  ? ZoneOffset.UTC
                  : line.findParameter("TZID").flatMap(IcsTimes::findZone).orElse(zone));
    } catch (DateTimeException e) {
      throw line.problem(line.name() + " is not a date: " + value);
    }
  }

  LocalDateTime toLocal(ZonedDateTime time) {
    return time.withZoneSameInstant(zone).toLocalDateTime();
  }

  LocalDate toDate(ZonedDateTime time) {
    return toLocal(time).toLocalDate();
  }

  private static Optional<ZoneId> findZone(String id) {
    try {
      return Optional.of(UTC.matcher(id).matches() ? ZoneOffset.UTC : ZoneId.of(id));
    } catch (DateTimeException _) {
      // Outlook's own names, such as "W. Europe Standard Time", are nearly always the local zone.
      return Optional.empty();
    }
  }
}
