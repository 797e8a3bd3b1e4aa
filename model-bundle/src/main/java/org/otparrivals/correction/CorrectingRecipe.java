package org.otparrivals.correction;

import java.util.List;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Network;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.pipeline.Recipe;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.pipeline.StoredModel;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.training.Trained;

/** The recipe of a network that corrects the usual arrivals of a trip under way. */
public abstract class CorrectingRecipe<S extends Record> implements Recipe<S> {
  private static final int MOST_EXAMPLES = 160_000;
  private static final int MOST_SCORED_EXAMPLES = 10_000;

  public abstract TripReader reader(S settings, TrafficSignals signals);

  public abstract Network network(S settings, int dayDimensions);

  @Override
  public Lesson prepare(S settings, Rehearsal rehearsal) {
    TripSample sample =
        new TripSample(rehearsal, reader(settings, rehearsal.signals()), MOST_EXAMPLES);
    DayTypes dayTypes = rehearsal.engine().conditions().dayTypes();
    return workshop -> {
      DayVectors vectors = workshop.surroundings().dayVectors();
      List<DatedExample> examples = sample.list(dayTypes, vectors);
      Network network = network(settings, vectors.dimensions());
      Trained trained = workshop.fit(network, examples);
      List<Example> validation =
          examples.stream()
              .filter(one -> !one.serviceDate().isBefore(workshop.data().firstValidationDate()))
              .map(DatedExample::example)
              .toList();

      ArrivalErrors errors =
          ArrivalErrors.measure(
              network, trained.weights(), Example.thin(validation, MOST_SCORED_EXAMPLES));
      workshop.score("validationMaeSeconds", errors.maeSeconds());
      workshop.score("validationRmseSeconds", errors.rmseSeconds());
      workshop.score("averageMaeSeconds", errors.usualMaeSeconds());
    };
  }

  @Override
  public Predictor load(S settings, StoredModel stored) {
    Surroundings surroundings = stored.surroundings();
    return new CorrectingPredictor(
        name(),
        reader(settings, surroundings.signals()),
        surroundings.dayVectors(),
        stored.openNetwork());
  }
}
