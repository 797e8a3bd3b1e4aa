package org.otparrivals.links;

import java.time.DayOfWeek;
import org.otparrivals.day.DayType;

/**
 * The usual link times of one type of day. A rare day that the day factors know takes a normal
 * day's averages times its factor; any other day takes the averages of its own class.
 */
public final class UsualDay {
  private final DayType type;
  private final DayFactors factors;
  private final DayClass averaged;

  UsualDay(DayType type, DayFactors learned) {
    this.type = type;
    boolean known = learned.knows(type);
    factors = known ? learned : DayFactors.NONE;
    DayOfWeek like = type.kind().equals(DayType.HOLIDAY) ? DayOfWeek.SUNDAY : type.dayOfWeek();
    averaged = DayClass.of(known ? DayType.normal(like) : type);
  }

  /** {@code prior}, a time for a normal day, counts until the link is known. */
  public double runSeconds(LinkRecord link, double secondsOfDay, double prior) {
    return factors.of(link.link(), type, averaged, secondsOfDay)
        * link.usualRunSeconds(averaged, secondsOfDay, prior);
  }

  public double dwellSeconds(LinkRecord link, double secondsOfDay) {
    return factors.of(link.link(), type, averaged, secondsOfDay)
        * link.usualDwellSeconds(averaged, secondsOfDay);
  }

  /** The class whose averages this day's vehicles go into. */
  DayClass dayClass() {
    return DayClass.of(type);
  }
}
