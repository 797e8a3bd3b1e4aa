package org.otparrivals.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Network;

/** Trains any {@link Network}: shuffled batches, Adam, and early stopping on later data. */
public final class Trainer {
  private static final int CHECKS = 10;
  private static final int MOST_VALIDATION_BATCHES = 40;
  private static final double WARM_UP_SHARE = 0.03;
  private static final double LAST_RATE_SHARE = 0.02;

  private final String task;
  private final TrainerSettings settings;
  private final TrainingProgress progress;

  public Trainer(String task, TrainerSettings settings, TrainingProgress progress) {
    this.task = task;
    this.settings = settings;
    this.progress = progress;
  }

  /**
   * The validation examples must come from a later time than the training ones.
   *
   * @throws CannotTrainException without examples, or if no weights with a finite loss were found
   */
  public Trained fit(Network network, List<Example> training, List<Example> validation) {
    if (training.isEmpty() || validation.isEmpty()) {
      throw new CannotTrainException(
          "too little history: "
              + training.size()
              + " training and "
              + validation.size()
              + " validation examples");
    }
    long start = System.nanoTime();
    try (Learner learner = new Learner(network, settings.seed(), Map.of())) {
      return new Run(learner, training, validation, start).finish();
    }
  }

  private final class Run {
    private final Learner learner;
    private final Map<String, int[]> shapes;
    private final List<Example> training;
    private final List<Example> validation;
    private final Random random = new Random(settings.seed());
    private final long startNanos;
    private final int batchSize;
    private final int steps;
    private int cursor;
    private int step;
    private Map<String, Floats> best = Map.of();
    private double bestLoss = Double.POSITIVE_INFINITY;
    private int checksSinceBest;

    Run(Learner learner, List<Example> training, List<Example> validation, long startNanos) {
      this.learner = learner;
      this.startNanos = startNanos;
      this.training = new ArrayList<>(training);
      shapes = learner.inputShapes();
      batchSize = Math.min(settings.batch(), training.size());
      steps =
          (int) Math.min(settings.steps(), (long) settings.epochs() * training.size() / batchSize);
      List<Example> shuffled = new ArrayList<>(validation);
      Collections.shuffle(shuffled, random);
      this.validation =
          shuffled.subList(
              0,
              (int) Math.min(shuffled.size(), (long) MOST_VALIDATION_BATCHES * settings.batch()));
    }

    Trained finish() {
      String stoppedBy = descend();
      if (best.isEmpty()) {
        throw new CannotTrainException("the loss was not a number at step " + step);
      }
      progress.report(task, 1, String.format(Locale.ROOT, "validation loss %.4f", bestLoss));
      return new Trained(best, bestLoss, step, seconds(), stoppedBy);
    }

    private String descend() {
      double recentLoss = 0;
      while (step < steps) {
        double loss = learner.step(nextBatch(), learningRate());
        step++;
        if (!Double.isFinite(loss)) {
          return "a loss that was not a number";
        }
        recentLoss += (loss - recentLoss) / Math.min(step, 50);
        boolean late = seconds() > settings.budgetSeconds();
        if (late || (long) step * CHECKS / steps > (step - 1L) * CHECKS / steps) {
          check();
        }
        if (step < steps && (late || checksSinceBest >= settings.patience())) {
          return late ? "time budget" : "early stopping";
        }
        if (step % 10 == 0) {
          progress.report(
              task,
              step / (double) steps,
              String.format(
                  Locale.ROOT,
                  "loss %.4f, %.0f s left",
                  recentLoss,
                  seconds() * (steps - step) / step));
        }
      }
      return "steps";
    }

    private double learningRate() {
      double warmth = Math.min(1, (step + 1) / (WARM_UP_SHARE * steps));
      double cosine = (1 + Math.cos(Math.PI * step / steps)) / 2;
      return settings.learningRate() * warmth * (LAST_RATE_SHARE + (1 - LAST_RATE_SHARE) * cosine);
    }

    private Map<String, Floats> nextBatch() {
      if (cursor == 0 || cursor + batchSize > training.size()) {
        Collections.shuffle(training, random);
        cursor = 0;
      }
      cursor += batchSize;
      return Example.batch(training.subList(cursor - batchSize, cursor), shapes);
    }

    private void check() {
      learner.forgetUnused();
      double loss = 0;
      for (int from = 0; from < validation.size(); from += settings.batch()) {
        List<Example> some =
            validation.subList(from, Math.min(validation.size(), from + settings.batch()));
        loss += learner.loss(Example.batch(some, shapes)) * some.size() / validation.size();
      }
      Map<String, Floats> weights = learner.weights();
      checksSinceBest++;
      if (loss < bestLoss && weights.values().stream().allMatch(Floats::isFinite)) {
        best = weights;
        bestLoss = loss;
        checksSinceBest = 0;
      }
    }

    private double seconds() {
      return (System.nanoTime() - startNanos) / 1e9;
    }
  }
}
