package org.otparrivals.live;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.otparrivals.day.DayTypes;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;

/** What a source needs of the modules that know calendars and networks. */
public interface ModelLibrary {
  /** Weekdays and the simple predictors only. */
  ModelLibrary NONE =
      new ModelLibrary() {
        @Override
        public List<String> listModelNames() {
          return List.of();
        }

        @Override
        public DayTypes readCalendars(FeedSetup setup, ZoneId zone) {
          return DayTypes.WEEKDAYS;
        }

        @Override
        public LoadedBundle load(FeedSetup setup, Path bundle, Timetable timetable) {
          throw new BadInputException(bundle + ": this process has no code to run models");
        }

        @Override
        public Optional<String> findTrainerClass() {
          return Optional.empty();
        }
      };

  List<String> listModelNames();

  /** Refuses, before the planner starts, settings that this machine cannot honour. */
  default void check(FeedSetup setup) {}

  DayTypes readCalendars(FeedSetup setup, ZoneId zone);

  LoadedBundle load(FeedSetup setup, Path bundle, Timetable timetable);

  /** The main class of the process that runs a {@link org.otparrivals.retraining.TrainingJob}. */
  Optional<String> findTrainerClass();
}
