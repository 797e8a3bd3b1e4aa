package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import com.google.common.primitives.Booleans;
import java.time.LocalDate;
import java.util.List;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.QuarterHours;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.replay.Reservoir;
import org.otparrivals.timetable.Timetable;

/** A uniform sample, of bounded size, of the stretches in service at each step of a replay. */
final class StepSampler {
  private static final int MOST_SAMPLES = 12_000;

  /** A sample with the date that decides whether it trains or validates. */
  record Dated(LocalDate date, StepSample sample) {}

  private final StepReader reader;
  private final List<List<LinkRecord>> stretches;
  private final Reservoir<Dated> samples;

  StepSampler(Rehearsal rehearsal, int links) {
    Timetable timetable = rehearsal.engine().timetable();
    reader = new StepReader(timetable, rehearsal.engine().conditions());
    stretches =
        timetable.listPatterns().stream()
            .flatMap(pattern -> reader.listStretches(pattern, links).stream())
            .distinct()
            .toList();
    samples = new Reservoir<>(MOST_SAMPLES, rehearsal.seed());
    rehearsal
        .replay()
        .every(QuarterHours.STEP_SECONDS, now -> look(QuarterHours.stepOf((double) now)));
  }

  List<Dated> list() {
    return samples.items();
  }

  /** Waits one step more than the outcome takes, for the reports that come late. */
  private void look(long present) {
    long step = present - STEPS_AHEAD - 1;
    LocalDate date = reader.timetable().dateAt(step * QuarterHours.STEP_SECONDS);
    for (List<LinkRecord> stretch : stretches) {
      List<LinkSteps> outcome =
          stretch.stream().map(link -> StepReader.steps(link, step, STEPS_AHEAD)).toList();
      if (outcome.stream().anyMatch(link -> Booleans.contains(link.seen(), true))) {
        samples.offerLazily(
            () -> new Dated(date, new StepSample(reader.window(stretch, step), outcome, false)));
      }
    }
  }
}
