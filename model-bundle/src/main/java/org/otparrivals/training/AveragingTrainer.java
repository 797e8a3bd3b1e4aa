package org.otparrivals.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Learner;
import org.otparrivals.graph.Network;

/**
 * Trains at a steady learning rate and keeps a running average of the weights. The average after
 * any number of steps is what a run of just that length gives, so one run on the earlier days finds
 * the best length, and a second of that length can then use all days.
 */
public final class AveragingTrainer {
  private static final int CHECKS = 10;
  private static final int MOST_VALIDATION_EXAMPLES = 12_000;
  private static final int WARM_UP_STEPS = 50;
  private static final int STEPS_PER_SNAPSHOT = 8;

  /** A snapshot counts by this power of its step, so the average is of about the last third. */
  private static final int RECENCY_POWER = 3;

  private final String task;
  private final TrainerSettings settings;
  private final TrainingProgress progress;

  public AveragingTrainer(String task, TrainerSettings settings, TrainingProgress progress) {
    this.task = task;
    this.settings = settings;
    this.progress = progress;
  }

  /**
   * The average that did best on the validation examples, with the steps that led to it.
   *
   * @throws CannotTrainException if no weights with a finite loss were found
   */
  public Trained chooseLength(Network network, List<Example> training, List<Example> validation) {
    long mostSteps = (long) settings.epochs() * training.size() / settings.batch();
    int steps = Math.clamp(mostSteps, 1, settings.steps());
    List<Example> checked = Example.thin(validation, MOST_VALIDATION_EXAMPLES);
    try (Run run = new Run(network, training, steps)) {
      Trained best = null;
      String stoppedBy = "steps";
      for (int check = 1, sinceBest = 0; check <= CHECKS && stoppedBy.equals("steps"); check++) {
        stoppedBy = run.descendTo((int) Math.ceilDiv((long) steps * check, CHECKS));
        Map<String, Floats> weights = run.average();
        double loss = run.loss(weights, checked);
        if (Double.isFinite(loss) && (best == null || loss < best.validationLoss())) {
          best = new Trained(weights, loss, run.step, 0, "");
          sinceBest = 0;
        } else if (++sinceBest >= settings.patience() && stoppedBy.equals("steps")) {
          stoppedBy = "early stopping";
        }
      }
      if (best == null) {
        throw new CannotTrainException("the loss was not a number at step " + run.step);
      }
      progress.report(
          task, 1, String.format(Locale.ROOT, "validation loss %.4f", best.validationLoss()));
      return new Trained(
          best.weights(), best.validationLoss(), best.steps(), run.seconds(), stoppedBy);
    }
  }

  /**
   * Trains for a given length, with no validation loss.
   *
   * @throws CannotTrainException if the loss stops being a number
   */
  public Trained fit(Network network, List<Example> examples, int steps) {
    try (Run run = new Run(network, examples, steps)) {
      String stoppedBy = run.descendTo(steps);
      Map<String, Floats> weights = run.average();
      if (!weights.values().stream().allMatch(Floats::isFinite)) {
        throw new CannotTrainException("the loss was not a number at step " + run.step);
      }
      progress.report(task, 1, "");
      return new Trained(weights, Double.NaN, run.step, run.seconds(), stoppedBy);
    }
  }

  private final class Run implements AutoCloseable {
    private final long startNanos = System.nanoTime();
    private final Random random = new Random(settings.seed());
    private final Map<String, Floats> average = new LinkedHashMap<>();
    private final Learner learner;
    private final Map<String, int[]> shapes;
    private final List<Example> examples;
    private final int steps;
    private int snapshots;
    private int cursor;
    private int step;

    Run(Network network, List<Example> examples, int steps) {
      learner = new Learner(network, settings.seed(), Map.of());
      shapes = learner.inputShapes();
      this.examples = new ArrayList<>(examples);
      this.steps = steps;
    }

    /** Returns what stopped it. */
    String descendTo(int lastStep) {
      while (step < lastStep) {
        step++;
        double rate = settings.learningRate() * Math.min(1, step / (double) WARM_UP_STEPS);
        double loss = learner.step(nextBatch(), rate);
        boolean late = step < steps && seconds() > settings.budgetSeconds();
        if (!Double.isFinite(loss) || late) {
          takeSnapshot();
          return late ? "time budget" : "a loss that was not a number";
        }
        if (step % STEPS_PER_SNAPSHOT == 0 || step == 1) {
          takeSnapshot();
          progress.report(
              task,
              step / (steps + 1.0),
              String.format(Locale.ROOT, "%.0f s left", seconds() * (steps - step) / step));
        }
      }
      return "steps";
    }

    /** A copy, with zeros for the weights of inputs that the examples never showed. */
    Map<String, Floats> average() {
      learner.forgetUnused();
      Map<String, Floats> copy = new LinkedHashMap<>();
      learner
          .weights()
          .forEach(
              (name, latest) -> {
                float[] mean = Objects.requireNonNull(average.get(name)).values();
                for (int i = 0; i < mean.length; i++) {
                  latest.values()[i] = latest.values()[i] == 0 ? 0 : mean[i];
                }
                copy.put(name, latest);
              });
      return copy;
    }

    double loss(Map<String, Floats> weights, List<Example> validation) {
      int batch = 4 * settings.batch();
      double sum = 0;
      for (int from = 0; from < validation.size(); from += batch) {
        List<Example> some = validation.subList(from, Math.min(validation.size(), from + batch));
        sum += learner.lossWith(Example.batch(some, shapes), weights) * some.size();
      }
      return sum / validation.size();
    }

    double seconds() {
      return (System.nanoTime() - startNanos) / 1e9;
    }

    @Override
    public void close() {
      learner.close();
    }

    private void takeSnapshot() {
      float share = (RECENCY_POWER + 1f) / (++snapshots + RECENCY_POWER);
      learner
          .weights()
          .forEach(
              (name, latest) -> {
                float[] mean = average.computeIfAbsent(name, _ -> latest).values();
                for (int i = 0; i < mean.length; i++) {
                  mean[i] += share * (latest.values()[i] - mean[i]);
                }
              });
    }

    private Map<String, Floats> nextBatch() {
      int size = Math.min(settings.batch(), examples.size());
      if (cursor == 0 || cursor + size > examples.size()) {
        Collections.shuffle(examples, random);
        cursor = 0;
      }
      cursor += size;
      return Example.batch(examples.subList(cursor - size, cursor), shapes);
    }
  }
}
