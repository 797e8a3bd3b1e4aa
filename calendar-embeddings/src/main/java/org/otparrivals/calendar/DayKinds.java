package org.otparrivals.calendar;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.otparrivals.day.DayType;

/** The kinds of day that have rules of their own. Any other word is treated like an event. */
public final class DayKinds {
  public static final String VACATION = "vacation";
  public static final String BRIDGE = "bridge";
  public static final String EVE = "eve";
  public static final String EVENT = "event";

  private static final int SHORTEST_VACATION_DAYS = 5;
  private static final Map<String, List<String>> SPELLINGS =
      Map.of(
          DayType.NORMAL,
          List.of("normal"),
          DayType.HOLIDAY,
          List.of("holiday", "public holiday", "bank holiday", "national holiday"),
          VACATION,
          List.of("vacation", "school vacation", "school holiday", "school break"),
          BRIDGE,
          List.of("bridge", "bridge day"),
          EVE,
          List.of("eve"),
          EVENT,
          List.of("event"));

  private DayKinds() {}

  /** The kind that a user's word stands for, which is the word itself if it is none of ours. */
  static String of(String word) {
    return findKnown(word).orElse(word.strip().toLowerCase(Locale.ROOT));
  }

  static Optional<String> findKnown(String word) {
    String singular =
        word.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s\\h_-]+", " ").replaceAll("s$", "");
    return SPELLINGS.entrySet().stream()
        .filter(kind -> kind.getValue().contains(singular))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /**
   * The known kind that a word is probably a misspelling of. It would otherwise pass as a new kind.
   */
  static Optional<String> findMisspelled(String word) {
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return Stream.of(DayType.HOLIDAY, VACATION)
        .filter(kind -> findKnown(word).isEmpty() && edits.apply(kind, of(word)) <= 2)
        .findFirst();
  }

  /** The kind of a period that does not state one. */
  static String byLength(LocalDate first, LocalDate last) {
    return last.isBefore(first.plusDays(SHORTEST_VACATION_DAYS - 1)) ? EVENT : VACATION;
  }
}
