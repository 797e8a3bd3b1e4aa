package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import com.google.common.collect.MapMaker;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.QuarterHours;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.timetable.Pattern;

/**
 * Drives each trip at the usual link times plus a network's excess for the step in which the
 * vehicle gets there. The network runs once per step and pattern, and again only if a late report
 * has changed a finished step.
 */
final class StepPredictor implements Predictor {
  /** Beyond the third step, the last excess keeps this share from each step to the next. */
  private static final double KEPT_PER_STEP = 0.8;

  private static final double LEAST_SHARE_OF_USUAL = 0.2;

  /** All that a pattern's windows depend on. */
  private record Stamp(long step, long finishedTraversals) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Answer(Stamp stamp, float[] excessSeconds) {}

  private final String name;
  private final StepLayout layout;
  private final Inference network;

  /** By the identity of a pattern's link records, which belong to one engine and go with it. */
  private final Map<LinkRecord[], Answer> answers = new MapMaker().weakKeys().makeMap();

  StepPredictor(String name, StepLayout layout, Inference network) {
    this.name = name;
    this.layout = layout;
    this.network = network;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<@Nullable Prediction> predict(List<Outlook> trips) {
    if (trips.isEmpty()) {
      return List.of();
    }
    Map<Pattern, float[]> excesses =
        answer(
            trips.getFirst(), trips.stream().map(trip -> trip.run().pattern()).distinct().toList());
    @Nullable Prediction[] predictions = new Prediction[trips.size()];
    Batches.forEach(
        predictions.length,
        i ->
            predictions[i] =
                drive(
                    trips.get(i),
                    Objects.requireNonNull(excesses.get(trips.get(i).run().pattern()))));
    return Arrays.asList(predictions);
  }

  /** Each pattern's excess by link and step. */
  private Map<Pattern, float[]> answer(Outlook anyTrip, List<Pattern> patterns) {
    Moment moment = anyTrip.moment();
    long step = QuarterHours.stepOf((double) moment.now());
    Map<Pattern, float[]> excesses = new HashMap<>();
    List<Pattern> stale = new ArrayList<>();
    for (Pattern pattern : patterns) {
      LinkRecord[] links = moment.conditions().along(pattern);
      Answer known = answers.get(links);
      if (known != null && known.stamp().equals(stamp(links, step))) {
        excesses.put(pattern, known.excessSeconds());
      } else {
        stale.add(pattern);
      }
    }
    StepReader reader = new StepReader(moment.timetable(), moment.conditions());
    List<Example> examples =
        stale.parallelStream()
            .flatMap(pattern -> reader.listStretches(pattern, layout.links()).stream())
            .map(stretch -> layout.describe(reader.window(stretch, step)))
            .toList();
    List<Stamp> stamps =
        stale.stream().map(pattern -> stamp(moment.conditions().along(pattern), step)).toList();
    // This throws if the deadline has passed, since the windows and their stamps may then disagree.
    var _ = anyTrip.moment();
    float[][] means = Example.answer(network, examples, StepNetwork.MEAN);
    int row = 0;
    for (int index = 0; index < stale.size(); index++) {
      Pattern pattern = stale.get(index);
      FloatBuffer seconds = FloatBuffer.allocate((pattern.stopCount() - 1) * STEPS_AHEAD);
      for (; seconds.hasRemaining(); row++) {
        float[] scales = examples.get(row).get(StepLayout.SCALE);
        for (int i = 0; i < scales.length * STEPS_AHEAD; i++) {
          seconds.put(means[row][i] * scales[i / STEPS_AHEAD]);
        }
      }
      LinkRecord[] links = moment.conditions().along(pattern);
      answers.put(links, new Answer(stamps.get(index), seconds.array()));
      excesses.put(pattern, seconds.array());
    }
    return excesses;
  }

  private static Stamp stamp(LinkRecord[] links, long step) {
    return new Stamp(
        step,
        Arrays.stream(links).mapToLong(link -> link.quarterHours().vehiclesBefore(step)).sum());
  }

  /** The clock is the usual one plus the excess gathered on the links before. */
  private static Prediction drive(Outlook trip, float[] excesses) {
    long present = QuarterHours.stepOf((double) trip.now());
    double[] seconds = new double[trip.stopCount()];
    double gathered = 0;
    for (int stop = Math.max(1, trip.nextStop()); stop < seconds.length; stop++) {
      long ahead =
          Math.max(0, QuarterHours.stepOf(trip.usual().departure(stop) + gathered) - present);
      int step = (int) Math.min(ahead, STEPS_AHEAD - 1);
      double excess =
          excesses[(stop - 1) * STEPS_AHEAD + step]
              * Math.pow(KEPT_PER_STEP, (double) (ahead - step));
      double usual = trip.usualLinkSeconds(stop);
      seconds[stop] = Math.max(LEAST_SHARE_OF_USUAL * usual, usual + excess);
      gathered += seconds[stop] - usual;
    }
    return trip.drive(stop -> seconds[stop]);
  }
}
