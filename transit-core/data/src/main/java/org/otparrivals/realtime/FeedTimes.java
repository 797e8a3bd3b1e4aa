package org.otparrivals.realtime;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.TripReference;

/** Judges each time field of a feed by itself, since one message may mix units. */
final class FeedTimes {
  static final long ABSENT = 0;

  /** How far a producer's clock may run ahead of ours. */
  static final int SKEW_SECONDS = 120;

  private static final long YEAR_2000 = 946_684_800L;
  private static final long YEAR_2200 = 7_258_118_400L;

  private FeedTimes() {}

  /** Epoch seconds from seconds, milli-, micro- or nanoseconds; {@link #ABSENT} for the rest. */
  static long toSeconds(long value) {
    long seconds = value;
    while (seconds >= YEAR_2200) {
      seconds /= 1000;
    }
    return seconds < YEAR_2000 ? ABSENT : seconds;
  }

  /** Null if it is no date; the tracker then takes the nearest run. */
  static @Nullable LocalDate parseDate(String text) {
    try {
      return text.isEmpty()
          ? null
          : LocalDate.parse(text.strip().replace("-", ""), DateTimeFormatter.BASIC_ISO_DATE);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Seconds of the service day from H:MM:SS or H:MM, or {@link TripReference#NO_START}. */
  static int parseStart(String text) {
    String[] parts = text.strip().split(":", -1);
    if (parts.length < 2 || parts.length > 3) {
      return TripReference.NO_START;
    }
    try {
      int seconds = 0;
      for (int i = 0; i < 3; i++) {
        seconds = 60 * seconds + (i < parts.length ? Short.parseShort(parts[i]) : 0);
      }
      return Math.max(seconds, TripReference.NO_START);
    } catch (NumberFormatException e) {
      return TripReference.NO_START;
    }
  }
}
