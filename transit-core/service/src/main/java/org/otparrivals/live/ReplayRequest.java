package org.otparrivals.live;

import java.io.File;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.otparrivals.input.BadInputException;

/**
 * Recorded history to play in place of the live feeds.
 *
 * @param at where to start, as an ISO 8601 date and time; without an offset, the agency's
 * @param speed recorded seconds to a real one; 0 stands still at the start
 */
public record ReplayRequest(List<Path> history, String at, double speed) {
  public static final String HISTORY_PROPERTY = "arrivals.replay";
  public static final String AT_PROPERTY = "arrivals.at";
  public static final String SPEED_PROPERTY = "arrivals.speed";

  public ReplayRequest {
    if (!(speed >= 0 && Double.isFinite(speed))) {
      throw new BadInputException("--speed must be 0 or more, not " + speed);
    }
  }

  /** The replay that the process's system properties ask for. */
  public static Optional<ReplayRequest> ofProcess() {
    String paths = System.getProperty(HISTORY_PROPERTY);
    if (paths == null) {
      return Optional.empty();
    }
    String speed = System.getProperty(SPEED_PROPERTY, "1");
    try {
      return Optional.of(
          new ReplayRequest(
              Arrays.stream(paths.split(File.pathSeparator, -1)).map(Path::of).toList(),
              System.getProperty(AT_PROPERTY, ""),
              Double.parseDouble(speed)));
    } catch (NumberFormatException e) {
      throw new BadInputException("--speed must be a number, not " + speed, e);
    }
  }

  /** The start in epoch seconds. */
  public long start(ZoneId agencyZone) {
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              at.strip().replace(' ', 'T'), ZonedDateTime::from, LocalDateTime::from);
      return time instanceof LocalDateTime local
          ? local.atZone(agencyZone).toEpochSecond()
          : ZonedDateTime.from(time).toEpochSecond();
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--at must be a date and time such as 2025-03-14T08:00, not \"" + at + '"', e);
    }
  }
}
