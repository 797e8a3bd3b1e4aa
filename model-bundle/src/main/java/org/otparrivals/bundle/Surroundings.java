package org.otparrivals.bundle;

import org.jspecify.annotations.Nullable;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.links.DayFactors;
import org.otparrivals.links.UsualTimeRules;
import org.otparrivals.profile.LinkProfiles;
import org.otparrivals.profile.ProfileFactors;
import org.otparrivals.signals.TrafficSignals;

/**
 * A bundle's auxiliary data: the calendar, day vectors and traffic signals that its models were
 * trained with.
 *
 * @param dayProfiles how the day's vector changes each link's usual time; null if no rare day was
 *     learned from, and in bundles of format 1
 */
public record Surroundings(
    CalendarSources calendar,
    DayVectors dayVectors,
    TrafficSignals signals,
    @Nullable LinkProfiles dayProfiles) {
  public static final Surroundings NONE =
      new Surroundings(CalendarSources.NONE, DayVectors.NONE, TrafficSignals.NONE);

  public Surroundings(CalendarSources calendar, DayVectors dayVectors, TrafficSignals signals) {
    this(calendar, dayVectors, signals, null);
  }

  public Surroundings withDayVectors(DayVectors learned) {
    return withDays(learned, null);
  }

  /** The profiles must have been fitted to these vectors. */
  public Surroundings withDays(DayVectors vectors, @Nullable LinkProfiles profiles) {
    return new Surroundings(calendar, vectors, signals, profiles);
  }

  /** The rules that the models of a bundle in this format were trained under. */
  public UsualTimeRules usualTimeRules(int format) {
    return new UsualTimeRules(
        dayProfiles == null ? DayFactors.NONE : new ProfileFactors(dayVectors, dayProfiles),
        format == 1);
  }
}
