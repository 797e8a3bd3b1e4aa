package org.otparrivals.live;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ModelConfig;
import org.otparrivals.engine.Models;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;

/** Cuts a bundle down to the models that the config names, each within its routes and hours. */
public final class ChosenModels {
  private ChosenModels() {}

  public static Models of(Models all, List<ModelConfig> choices, ZoneId zone) {
    if (choices.isEmpty()) {
      return all;
    }
    List<Predictor> chosen = new ArrayList<>();
    for (Predictor predictor : all.predictors()) {
      List<ModelConfig> limits =
          choices.stream().filter(choice -> choice.name().equals(predictor.name())).toList();
      if (!limits.isEmpty()) {
        chosen.add(new Limited(predictor, limits, zone));
      }
    }
    return new Models(chosen, all.stacking(), all.usualTimes());
  }

  private record Limited(Predictor model, List<ModelConfig> limits, ZoneId zone)
      implements Predictor {
    @Override
    public String name() {
      return model.name();
    }

    @Override
    public List<@Nullable Prediction> predict(List<Outlook> trips) {
      int[] asked = IntStream.range(0, trips.size()).filter(i -> applies(trips.get(i))).toArray();
      List<@Nullable Prediction> answers = new ArrayList<>();
      trips.forEach(_ -> answers.add(null));
      if (asked.length > 0) {
        List<@Nullable Prediction> given =
            model.predict(Arrays.stream(asked).mapToObj(trips::get).toList());
        for (int i = 0; i < asked.length; i++) {
          answers.set(asked[i], given.get(i));
        }
      }
      return answers;
    }

    private boolean applies(Outlook trip) {
      LocalTime time = LocalTime.ofInstant(Instant.ofEpochSecond(trip.now()), zone);
      return limits.stream()
          .anyMatch(limit -> limit.appliesTo(trip.run().pattern().route().id(), time));
    }
  }
}
