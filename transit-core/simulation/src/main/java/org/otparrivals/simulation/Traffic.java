package org.otparrivals.simulation;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.SplittableRandom;
import org.otparrivals.timetable.Pattern;

/** How long one pattern's links take on one day, and how many riders come to its stops. */
final class Traffic {
  private static final double HOUR = 3600;
  private static final double INCIDENTS_PER_LINK_AND_DAY = 0.08;
  private static final int LINKS_PER_STRETCH = 4;

  /** A jam on one link. */
  private record Incident(double fromSeconds, double toSeconds, double factor) {
    static final Incident NONE = new Incident(0, 0, 1);

    double factorAt(double seconds) {
      return seconds >= fromSeconds && seconds < toSeconds ? factor : 1;
    }
  }

  private final CityPlan plan;
  private final Pattern pattern;
  private final LocalDate date;
  private final boolean weekday;
  private final double weather;
  private final KeyedRandom congestion;
  private final double[] freeSeconds;
  private final double[] rushShares;
  private final Incident[] incidents;

  Traffic(CityPlan plan, Pattern pattern, LocalDate date) {
    this.plan = plan;
    this.pattern = pattern;
    this.date = date;
    weekday = date.getDayOfWeek().getValue() <= DayOfWeek.FRIDAY.getValue();
    KeyedRandom city = new KeyedRandom(plan.seed());
    KeyedRandom day = city.about(date.toEpochDay());
    String firstLink = pattern.linkTo(1).toString();
    weather = Math.exp(0.03 * day.gaussian());
    congestion = day.about(firstLink);
    SplittableRandom always = city.about(firstLink).random();
    SplittableRandom today = congestion.about("incidents").random();
    freeSeconds = new double[pattern.stopCount()];
    rushShares = new double[pattern.stopCount()];
    incidents = new Incident[pattern.stopCount()];
    for (int stop = 1; stop < pattern.stopCount(); stop++) {
      freeSeconds[stop] = Schedule.RUN_SECONDS * always.nextDouble(0.75, 1.25);
      rushShares[stop] = always.nextDouble(0.1, 0.7);
      double from = today.nextDouble(24 * HOUR);
      incidents[stop] =
          today.nextDouble() < INCIDENTS_PER_LINK_AND_DAY
              ? new Incident(from, from + today.nextDouble(0.3, 1) * HOUR, today.nextDouble(2.5, 6))
              : Incident.NONE;
    }
  }

  /** The typical time to a stop for a vehicle that sets out at so many seconds of the day. */
  double runSeconds(int stop, double seconds) {
    return freeSeconds[stop]
        * (1 + rushShares[stop] * rush(seconds))
        * weather
        * Math.exp(0.15 * congestion.about(stop / LINKS_PER_STRETCH).drift(seconds / HOUR))
        * incidents[stop].factorAt(seconds)
        * plan.linkScale().factor(pattern.linkTo(stop), date, (int) seconds);
  }

  /** Riders gather while no vehicle comes, so a late one stands longer and the next catches up. */
  double boardingSeconds(double seconds, double secondsSinceLastVehicle) {
    double headways = secondsSinceLastVehicle / plan.service().headwaySeconds();
    return 12 * Math.clamp(headways, 0, 3) * (1 + 0.8 * rush(seconds));
  }

  /** From 0 in quiet hours to 1 at the peaks, 08:00 and 17:00 on weekdays. */
  private double rush(double seconds) {
    double hour = seconds / HOUR % 24;
    return weekday ? bell(hour - 8) + bell((hour - 17) / 1.3) : 0.2 * bell((hour - 13) / 3);
  }

  private static double bell(double distance) {
    return Math.exp(-distance * distance / 2);
  }
}
