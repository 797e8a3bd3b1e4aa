package org.otparrivals.benchmarks;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.otparrivals.arrivalnet.ArrivalNetSettings;
import org.otparrivals.arrivalnet.StopWindow;
import org.otparrivals.correction.Corrections;
import org.otparrivals.correction.TripReader;
import org.otparrivals.graph.Example;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/** Examples as the papers take them: one at each departure, to predict the arrivals that follow. */
final class DepartureSample {
  private static final int LOOK_SECONDS = 15;

  private final Rehearsal rehearsal;
  private final TripReader reader;
  private final boolean wholeWindows;
  private final List<DatedExample> examples = new ArrayList<>();
  private final Map<TripRun, Integer> lastSeen = new HashMap<>();

  /** With {@code wholeWindows}, only those with every stop behind and ahead observed are kept. */
  DepartureSample(Rehearsal rehearsal, TripReader reader, boolean wholeWindows) {
    this.rehearsal = rehearsal;
    this.reader = reader;
    this.wholeWindows = wholeWindows;
    rehearsal.replay().every(LOOK_SECONDS, this::look);
  }

  /** Both dates are inclusive. */
  List<Example> list(LocalDate from, LocalDate to) {
    return examples.stream()
        .filter(one -> !one.serviceDate().isBefore(from) && !one.serviceDate().isAfter(to))
        .map(DatedExample::example)
        .toList();
  }

  private void look(long now) {
    Tracker tracker = rehearsal.engine().tracker();
    for (TripRun run : tracker.listRuns()) {
      TripState state = tracker.findState(run).orElseThrow();
      int last = state.lastLeft();
      if (last >= 0
          && !state.hasEnded()
          && !Objects.equals(lastSeen.put(run, last), last)
          && !Double.isNaN(state.leftAt(last))) {
        take(rehearsal.engine().moment(now).outlook(run));
      }
    }
  }

  private void take(Outlook trip) {
    Example inputs = reader.describe(trip);
    if (wholeWindows && !isAllOnes(inputs.get(StopWindow.KNOWN), 0)) {
      return;
    }
    int first = trip.nextStop();
    TripRun run = trip.run();
    float[] usualDelays =
        new StopWindow(ArrivalNetSettings.paper(reader.stopsAhead()), TrafficSignals.NONE)
            .describe(trip)
            .get(StopWindow.USUAL_DELAY);
    rehearsal
        .hindsight()
        .await(
            trip,
            outcome -> {
              float[] targets = new float[usualDelays.length];
              float[] known = new float[targets.length];
              for (int i = 0; i < targets.length; i++) {
                double delay = outcome.reachedAt(first + i) - run.scheduledArrival(first + i);
                if (!Double.isNaN(delay)) {
                  targets[i] = (float) (delay / Corrections.UNIT_SECONDS - usualDelays[i]);
                  known[i] = 1;
                }
              }
              if (!wholeWindows || isAllOnes(known, reader.stopsAhead())) {
                examples.add(
                    new DatedExample(
                        run.serviceDate(),
                        inputs.with(
                            Map.of(
                                Corrections.TARGET,
                                targets,
                                Corrections.WEIGHT,
                                known,
                                Corrections.PROGRESS,
                                new float[1]))));
              }
            });
  }

  private static boolean isAllOnes(float[] flags, int leastCount) {
    return flags.length >= leastCount
        && IntStream.range(0, flags.length).allMatch(i -> flags[i] == 1);
  }
}
