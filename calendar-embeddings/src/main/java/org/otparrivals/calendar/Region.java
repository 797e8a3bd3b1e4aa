package org.otparrivals.calendar;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.otparrivals.day.DayType;
import org.otparrivals.input.BadInputException;

/** A country or part of one, such as {@code DK} or {@code DE-SN}, and its public holidays. */
final class Region {
  private static final int MOST_SUGGESTIONS = 6;

  private final HolidayManager country;
  private final String[] parts;

  private Region(HolidayManager country, String[] parts) {
    this.country = country;
    this.parts = parts;
  }

  static String normalize(String code) {
    return code.strip().toUpperCase(Locale.ROOT).replace('_', '-');
  }

  static Region get(String code) {
    String[] path = normalize(code).toLowerCase(Locale.ROOT).split("-", -1);
    if (!listCountries().contains(path[0])) {
      Map<String, String> names = new TreeMap<>();
      listCountries()
          .forEach(
              id -> names.put(normalize(id), Locale.of("", id).getDisplayCountry(Locale.ENGLISH)));
      throw unknown(code, path[0], names);
    }
    HolidayManager country = HolidayManager.getInstance(ManagerParameters.create(path[0]));
    CalendarHierarchy level = country.getCalendarHierarchy();
    String found = path[0];
    for (int depth = 1; depth < path.length; depth++) {
      CalendarHierarchy below = level.getChildren().get(path[depth]);
      if (below == null) {
        throw unknown(code, path[depth], namesWithin(found, level));
      }
      level = below;
      found += "-" + path[depth];
    }
    return new Region(country, Arrays.copyOfRange(path, 1, path.length));
  }

  /** A holiday that is moved off a weekend is listed on both days. */
  List<CalendarEntry> listHolidays(int year) {
    List<CalendarEntry> entries = new ArrayList<>();
    List<Holiday> holidays =
        country.getHolidays(Year.of(year), parts).stream()
            .filter(holiday -> holiday.getType() != HolidayType.OBSERVANCE)
            .sorted(Comparator.comparing(Holiday::getDate).thenComparing(Holiday::getPropertiesKey))
            .toList();
    for (Holiday holiday : holidays) {
      entries.add(entry(holiday.getActualDate(), holiday.getDescription(Locale.ROOT)));
    }
    for (Holiday holiday : holidays) {
      if (!holiday.getDate().equals(holiday.getActualDate())) {
        entries.add(entry(holiday.getDate(), holiday.getDescription(Locale.ROOT) + " (observed)"));
      }
    }
    return entries;
  }

  private static CalendarEntry entry(LocalDate date, String label) {
    return new CalendarEntry(date, date, label, DayType.HOLIDAY);
  }

  /** Jollyday also has the calendars of stock exchanges, whose codes are longer. */
  private static List<String> listCountries() {
    return HolidayManager.getSupportedCalendarCodes().stream()
        .filter(code -> code.length() == 2)
        .map(code -> code.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Map<String, String> namesWithin(String code, CalendarHierarchy level) {
    Map<String, String> names = new TreeMap<>();
    level
        .getChildren()
        .forEach(
            (id, child) ->
                names.put(normalize(code + "-" + id), child.getDescription(Locale.ROOT)));
    if (names.isEmpty()) {
      names.put(normalize(code), level.getDescription(Locale.ROOT));
    }
    return names;
  }

  private static BadInputException unknown(String code, String typed, Map<String, String> names) {
    String near =
        names.entrySet().stream()
            .sorted(Comparator.comparingDouble(name -> distance(typed, name)))
            .limit(MOST_SUGGESTIONS)
            .map(name -> name.getKey() + " (" + name.getValue() + ")")
            .collect(Collectors.joining(", "));
    return new BadInputException(
        "calendar " + code + ": no such region or file; near matches: " + near);
  }

  private static double distance(String typed, Map.Entry<String, String> region) {
    String name = region.getValue().toLowerCase(Locale.ROOT);
    String id = region.getKey().replaceAll(".*-", "").toLowerCase(Locale.ROOT);
    String initials = name.replaceAll("\\B\\w| ", "");
    if (name.startsWith(typed) || initials.equals(typed)) {
      return 0;
    }
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return Math.min(edits.apply(typed, id), edits.apply(typed, name))
        - (typed.startsWith(id.substring(0, 1)) ? 0.5 : 0);
  }
}
