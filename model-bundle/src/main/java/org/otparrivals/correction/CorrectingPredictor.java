package org.otparrivals.correction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Inference;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.timetable.TripRun;

/** Serves a network of {@link Corrections}. It abstains on trips that are not under way. */
final class CorrectingPredictor implements Predictor {
  private record Answer(Example inputs, float[] minutes) {}

  private final String name;
  private final TripReader reader;
  private final DayVectors dayVectors;
  private final Inference network;
  private volatile Map<TripRun, Answer> lastAnswers = Map.of();

  CorrectingPredictor(String name, TripReader reader, DayVectors dayVectors, Inference network) {
    this.name = name;
    this.reader = reader;
    this.dayVectors = dayVectors;
    this.network = network;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<@Nullable Prediction> predict(List<Outlook> trips) {
    int[] underWay =
        IntStream.range(0, trips.size())
            .filter(
                i ->
                    trips.get(i).state().hasStarted()
                        && trips.get(i).nextStop() < trips.get(i).stopCount())
            .toArray();
    Answer[] answers = answer(Arrays.stream(underWay).mapToObj(trips::get).toList());
    @Nullable Prediction[] predictions = new Prediction[trips.size()];
    Batches.forEach(
        underWay.length,
        i ->
            predictions[underWay[i]] =
                Corrections.apply(trips.get(underWay[i]), reader, answers[i].minutes()));
    return Arrays.asList(predictions);
  }

  /** Runs the network only for the trips whose inputs differ from those of the last call. */
  private Answer[] answer(List<Outlook> trips) {
    Map<TripRun, Answer> last = lastAnswers;
    Example[] inputs = new Example[trips.size()];
    Answer[] answers = new Answer[inputs.length];
    Batches.forEach(
        inputs.length,
        i -> {
          Outlook trip = trips.get(i);
          inputs[i] =
              reader.describe(trip).with(Map.of(Corrections.DAY, dayVectors.of(trip.dayType())));
          Answer before = last.get(trip.run());
          if (before != null && before.inputs().hasSameValues(inputs[i])) {
            answers[i] = before;
          }
        });
    int[] changed = IntStream.range(0, answers.length).filter(i -> answers[i] == null).toArray();
    float[][] rows =
        Example.answer(
            network, Arrays.stream(changed).mapToObj(i -> inputs[i]).toList(), Corrections.OUTPUT);
    for (int i = 0; i < changed.length; i++) {
      answers[changed[i]] = new Answer(inputs[changed[i]], rows[i]);
    }
    if (reader.isAnchoredAtLastStop()) {
      Map<TripRun, Answer> kept = HashMap.newHashMap(answers.length);
      IntStream.range(0, answers.length).forEach(i -> kept.put(trips.get(i).run(), answers[i]));
      lastAnswers = kept;
    }
    return answers;
  }
}
