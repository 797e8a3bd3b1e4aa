package org.otparrivals.profile;

import com.google.common.collect.MapMaker;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.links.DayClass;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.TripPredictor;
import org.otparrivals.timetable.Pattern;

/** Each link at the time that its profile gives for the day's vector and the time of day. */
public final class CalendarPredictor implements TripPredictor {
  public static final String NAME = "calendar";

  private final DayFeatures features;
  private final LinkProfiles profiles;
  private final Map<Pattern, LinkProfiles.@Nullable Profile[]> byPattern =
      new MapMaker().weakKeys().makeMap();

  public CalendarPredictor(DayVectors vectors, LinkProfiles profiles) {
    features = new DayFeatures(vectors);
    this.profiles = profiles;
    profiles.requireFittedTo(features);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Prediction predict(Outlook trip) {
    double[] day = features.of(trip.dayType());
    double delay = trip.delaySeconds();
    double[] normalDay = features.of(DayType.normal(trip.dayType().dayOfWeek()));
    LinkProfiles.@Nullable Profile[] along =
        byPattern.computeIfAbsent(trip.run().pattern(), this::findProfiles);
    return trip.drive(
        stop -> {
          double secondsOfDay =
              trip.run().scheduledDeparture(stop - 1) + delay - trip.run().dayStart();
          LinkProfiles.Profile link = along[stop];
          return link != null
              ? link.levelSeconds() * profiles.factor(day, secondsOfDay, link.weights())
              : normalSeconds(trip, stop, secondsOfDay)
                  * profiles.factor(day, secondsOfDay, null)
                  / profiles.factor(normalDay, secondsOfDay, null);
        });
  }

  /** A link's time from departure to departure; NaN for a link that training never saw. */
  public double linkSeconds(String link, DayType day, double secondsOfDay) {
    LinkProfiles.Profile profile = profiles.links().get(link);
    return profile == null
        ? Double.NaN
        : profile.levelSeconds()
            * profiles.factor(features.of(day), secondsOfDay, profile.weights());
  }

  private LinkProfiles.@Nullable Profile[] findProfiles(Pattern pattern) {
    LinkProfiles.@Nullable Profile[] along = new LinkProfiles.Profile[pattern.stopCount()];
    for (int stop = 1; stop < along.length; stop++) {
      along[stop] = profiles.links().get(pattern.linkTo(stop).toString());
    }
    return along;
  }

  /**
   * A link opened since training has only its live mean on normal days, to be changed as the
   * city's.
   */
  private static double normalSeconds(Outlook trip, int stop, double secondsOfDay) {
    DayType normal = DayType.normal(trip.dayType().dayOfWeek());
    LinkRecord link = trip.link(stop);
    double dwell = link.usualDwellSeconds(DayClass.of(normal), secondsOfDay);
    double scheduled = Math.max(0, trip.run().scheduledRunSeconds(stop) - dwell);
    return dwell + link.usualRunSeconds(DayClass.of(normal), secondsOfDay, scheduled);
  }
}
