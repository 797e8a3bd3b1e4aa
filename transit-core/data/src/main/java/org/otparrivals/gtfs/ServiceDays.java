package org.otparrivals.gtfs;

import java.time.LocalDate;
import java.util.AbstractSet;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.onebusaway.gtfs.model.ServiceCalendar;
import org.onebusaway.gtfs.model.ServiceCalendarDate;
import org.onebusaway.gtfs.model.calendar.ServiceDate;

/** The dates of one service, a bit each, since feeds let calendars run until the year 9999. */
final class ServiceDays extends AbstractSet<LocalDate> {
  private static final LocalDate FIRST = LocalDate.of(1990, 1, 1);
  private static final LocalDate LAST = LocalDate.of(2099, 12, 31);

  private final BitSet days = new BitSet();

  private ServiceDays() {}

  static Map<String, Set<LocalDate>> map(
      Collection<ServiceCalendar> calendars, Collection<ServiceCalendarDate> exceptions) {
    Map<String, ServiceDays> services = new HashMap<>();
    for (ServiceCalendar calendar : calendars) {
      services
          .computeIfAbsent(calendar.getServiceId().getId(), _ -> new ServiceDays())
          .addWeeks(calendar);
    }
    for (ServiceCalendarDate exception : exceptions) {
      int type = exception.getExceptionType();
      boolean added = type == ServiceCalendarDate.EXCEPTION_TYPE_ADD;
      if (added || type == ServiceCalendarDate.EXCEPTION_TYPE_REMOVE) {
        services
            .computeIfAbsent(exception.getServiceId().getId(), _ -> new ServiceDays())
            .days
            .set(index(exception.getDate()), added);
      }
    }
    return Map.copyOf(services);
  }

  @Override
  public boolean contains(Object value) {
    return value instanceof LocalDate date
        && !date.isBefore(FIRST)
        && !date.isAfter(LAST)
        && days.get(index(date));
  }

  @Override
  public Iterator<LocalDate> iterator() {
    return days.stream().mapToObj(FIRST::plusDays).iterator();
  }

  @Override
  public int size() {
    return days.cardinality();
  }

  private void addWeeks(ServiceCalendar calendar) {
    int[] runs = {
      calendar.getMonday(),
      calendar.getTuesday(),
      calendar.getWednesday(),
      calendar.getThursday(),
      calendar.getFriday(),
      calendar.getSaturday(),
      calendar.getSunday()
    };
    int last = index(calendar.getEndDate());
    for (int day = index(calendar.getStartDate()); day <= last; day++) {
      if (runs[FIRST.getDayOfWeek().plus(day).getValue() - 1] == 1) {
        days.set(day);
      }
    }
  }

  private static int index(ServiceDate date) {
    return index(LocalDate.of(date.getYear(), date.getMonth(), date.getDay()));
  }

  private static int index(LocalDate date) {
    return (int)
        (Math.clamp(date.toEpochDay(), FIRST.toEpochDay(), LAST.toEpochDay()) - FIRST.toEpochDay());
  }
}
