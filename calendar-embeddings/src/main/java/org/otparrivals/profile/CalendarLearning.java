package org.otparrivals.profile;

import java.time.LocalDate;
import java.util.List;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.embedding.RepresentativeLinks;
import org.otparrivals.embedding.VectorLearner;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.LinkSeries;

/** The whole method on one history: the links' levels, the day vectors, then the link model. */
public final class CalendarLearning {
  private final DayTypes calendar;
  private final List<LocalDate> dates;
  private final List<LinkSeries> links;
  private final RepresentativeLinks representative;
  private final DayVectors vectors;

  /** The history must not be empty. */
  public CalendarLearning(LinkHours hours, DayTypes calendar, int dimensions) {
    this.calendar = calendar;
    dates = hours.listDays();
    links = LinkSeries.listAll(hours, calendar);
    representative = RepresentativeLinks.choose(links);
    vectors =
        VectorLearner.learn(
            representative.links(), dates.stream().map(calendar::of).toList(), dimensions);
  }

  /** With vectors that were learned from another history. */
  public CalendarLearning(LinkHours hours, DayTypes calendar, DayVectors vectors) {
    this.calendar = calendar;
    this.vectors = vectors;
    dates = hours.listDays();
    links = LinkSeries.listAll(hours, calendar);
    representative = RepresentativeLinks.choose(links);
  }

  public RepresentativeLinks representative() {
    return representative;
  }

  public DayVectors vectors() {
    return vectors;
  }

  public LinkProfiles learnProfiles(int normalDays, int rareDays) {
    return new ProfileLearner(vectors, dates, calendar, normalDays, rareDays).learn(links);
  }

  /** The predictor with the default settings. */
  public CalendarPredictor predictor() {
    return new CalendarPredictor(
        vectors,
        learnProfiles(ProfileLearner.DEFAULT_NORMAL_DAYS, ProfileLearner.DEFAULT_RARE_DAYS));
  }
}
