package org.otparrivals.embedding;

import java.time.DayOfWeek;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.otparrivals.calendar.DayKinds;
import org.otparrivals.day.DayType;

/**
 * The parts whose vectors add up to a day's: a weekday, then for a rare day its kind, then its own
 * label. A part that was never seen adds nothing, so a first Christmas is a holiday like the
 * others, and the first holiday of all is a Sunday.
 */
final class DayTerms {
  /** What a part describes. A part that was seen on {@code priorDays} days is shrunk by half. */
  enum Level {
    WEEK(0.01),
    WEEKDAY(0.5),
    KIND(1),
    LABEL(1);

    private final double priorDays;

    Level(double priorDays) {
      this.priorDays = priorDays;
    }

    static double priorDays(String term) {
      return valueOf(term.substring(0, term.indexOf(':'))).priorDays;
    }

    String term(Object name) {
      return this + ":" + name;
    }
  }

  /** Before any is seen, a day of school vacation is taken to be this much of a Saturday. */
  private static final double VACATION_AS_SATURDAY = 0.25;

  /** On a bridge day many workers stay at home too. */
  private static final double BRIDGE_AS_SATURDAY = 0.5;

  private DayTerms() {}

  /** Each part with the factor by which it counts. */
  static Map<String, Double> of(DayType day) {
    Map<String, Double> terms = new TreeMap<>();
    boolean holiday = day.kind().equals(DayType.HOLIDAY);
    double saturday =
        switch (day.isWeekend() ? DayType.NORMAL : day.kind()) {
          case DayKinds.VACATION -> VACATION_AS_SATURDAY;
          case DayKinds.BRIDGE -> BRIDGE_AS_SATURDAY;
          default -> 0;
        };
    addWeekday(terms, holiday ? DayOfWeek.SUNDAY : day.dayOfWeek(), 1 - saturday);
    if (saturday > 0) {
      addWeekday(terms, DayOfWeek.SATURDAY, saturday);
      terms.put(Level.KIND.term(DayKinds.VACATION), 1.0);
    }
    if (day.isRare()) {
      // A kind is learned apart for weekends, since its effect on a weekday says nothing about
      // them.
      String kind = day.kind() + (day.isWeekend() && !holiday ? " on a weekend" : "");
      terms.put(Level.KIND.term(kind), 1.0);
      terms.put(Level.LABEL.term(kind + ":" + recurring(day.label())), 1.0);
    }
    return terms;
  }

  private static void addWeekday(Map<String, Double> terms, DayOfWeek day, double share) {
    terms.put(Level.WEEK.term(DayType.normal(day).isWeekend() ? "weekend" : "workday"), share);
    terms.put(Level.WEEKDAY.term(day), share);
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
