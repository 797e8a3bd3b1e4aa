package org.otparrivals.embedding;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.otparrivals.calendar.DayKinds;
import org.otparrivals.day.DayType;

/**
 * The parts whose vectors add up to a day's: a weekday, then for a rare day its kind, then its own
 * label. A part that was never seen adds nothing, so a first Christmas is a holiday like the
 * others, and the first holiday of all is a Sunday.
 */
final class DayTerms {
  private static final String WEEKDAY = "weekday:";
  private static final String KIND = "kind:";
  private static final String LABEL = "label:";

  private DayTerms() {}

  static List<String> of(DayType day) {
    if (!day.isRare()) {
      return List.of(WEEKDAY + day.dayOfWeek());
    }
    boolean holiday = day.kind().equals(DayType.HOLIDAY);
    // What a day takes off a weekday's traffic says nothing about a weekend.
    String when = day.isWeekend() && !holiday ? " on a weekend" : "";
    List<String> terms = new ArrayList<>();
    terms.add(WEEKDAY + (holiday ? DayOfWeek.SUNDAY : day.dayOfWeek()));
    if (day.kind().equals(DayKinds.BRIDGE)) {
      // Schools close on both, and a year has far more days of vacation to learn from.
      terms.add(KIND + DayKinds.VACATION + when);
    }
    terms.add(KIND + day.kind() + when);
    terms.add(LABEL + day.kind() + ":" + recurring(day.label()) + when);
    return terms;
  }

  static boolean isWeekday(String term) {
    return term.startsWith(WEEKDAY);
  }

  static boolean isLabel(String term) {
    return term.startsWith(LABEL);
  }

  /** "Summer vacation 2026" is the same day type as "Summer Vacation 2025/26". */
  private static String recurring(String label) {
    return label
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\b(19|20)\\d\\d([/-]\\d{2,4})?\\b", "")
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip();
  }
}
