package org.otparrivals.links;

import org.otparrivals.day.DayType;
import org.otparrivals.timetable.Link;

/** How rare days change link times, as learned from earlier ones. Thread-safe and quick. */
public interface DayFactors {
  /** Has seen no rare day. */
  DayFactors NONE =
      new DayFactors() {
        @Override
        public boolean knows(DayType day) {
          return false;
        }

        @Override
        public double of(Link link, DayType day, DayClass normal, double secondsOfDay) {
          return 1;
        }
      };

  /** Whether it is a rare day of a kind that was learned from. */
  boolean knows(DayType day);

  /** A link's time on such a day over its time on a normal class of day, at one time of day. */
  double of(Link link, DayType day, DayClass normal, double secondsOfDay);
}
