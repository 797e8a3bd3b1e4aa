package org.otparrivals.pipeline;

import org.otparrivals.embedding.DayVectors;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.profile.CalendarLearning;
import org.otparrivals.profile.CalendarPredictor;
import org.otparrivals.profile.LinkProfiles;
import org.otparrivals.profile.ProfileLearner;
import org.otparrivals.training.CannotTrainException;
import org.otparrivals.training.TrainerSettings;

/** The {@code calendar} predictor. It is solved exactly, so it has no network and no schedule. */
public final class CalendarRecipe implements Recipe<CalendarRecipe.Settings> {
  private static final String FILE = "profiles.json";
  private static final String VALIDATION_FILE = "profiles-before-validation.json";
  private static final int LEAST_DAYS = 2;
  private static final int MOST_DIMENSIONS = 16;

  /**
   * What the predictor learns from.
   *
   * @param dimensions the length of a day's vector, also for the networks
   * @param normalDays how many of the latest normal days count
   * @param rareDays how many days back rare days count
   */
  public record Settings(int dimensions, int normalDays, int rareDays) {
    public Settings {
      if (dimensions < 1 || dimensions > MOST_DIMENSIONS || normalDays < 1 || rareDays < 0) {
        throw new IllegalArgumentException(
            "dimensions must be from 1 to 16, normalDays positive and rareDays not negative");
      }
    }
  }

  private record Stored(DayVectors vectors, LinkProfiles profiles) {}

  @Override
  public String name() {
    return CalendarPredictor.NAME;
  }

  @Override
  public Settings defaults() {
    return new Settings(
        DayVectors.DEFAULT_DIMENSIONS,
        ProfileLearner.DEFAULT_NORMAL_DAYS,
        ProfileLearner.DEFAULT_RARE_DAYS);
  }

  @Override
  public TrainerSettings schedule() {
    return TrainerSettings.of(1, 1, 1, 1);
  }

  /**
   * The served fit needs the latest days most of all. A blend that judged it on those same days
   * would trust it too much, so the blend is shown a second fit that ends before them.
   */
  @Override
  public Lesson prepare(Settings settings, Rehearsal rehearsal) {
    return workshop -> {
      CalendarHistory history = workshop.calendarHistory();
      LinkHours earlier = history.hours().before(workshop.data().firstValidationDate());
      if (earlier.listDays().isEmpty()) {
        throw new CannotTrainException(
            "too little history: it needs link times of " + LEAST_DAYS + " days");
      }
      // The usual times have the same fit already, if the history has a rare day.
      LinkProfiles profiles = workshop.surroundings().dayProfiles();
      CalendarLearning learning =
          new CalendarLearning(history.hours(), history.calendar(), settings.dimensions());
      Stored served =
          profiles == null
              ? fit(learning, settings)
              : new Stored(workshop.surroundings().dayVectors(), profiles);
      workshop.write(FILE, served);
      workshop.write(
          VALIDATION_FILE,
          fit(new CalendarLearning(earlier, history.calendar(), settings.dimensions()), settings));
      workshop.score("days", history.hours().listDays().size());
      workshop.score("links", served.profiles().links().size());
      workshop.score("representativeLinks", learning.representative().links().size());
    };
  }

  @Override
  public Predictor load(Settings settings, StoredModel model) {
    Stored stored = model.read(model.isForValidation() ? VALIDATION_FILE : FILE, Stored.class);
    return new CalendarPredictor(stored.vectors(), stored.profiles());
  }

  private static Stored fit(CalendarLearning learning, Settings settings) {
    return new Stored(
        learning.vectors(), learning.learnProfiles(settings.normalDays(), settings.rareDays()));
  }
}
