package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Where a cycle's time goes, from samples of the stack of the thread that runs it. */
final class CycleProfile {
  private static final Duration PERIOD = Duration.ofMillis(4);

  /** By class, or by class and method. The innermost frame that is listed names the step. */
  private static final Map<String, String> STEPS =
      Map.ofEntries(
          Map.entry("FeedStream", "decoding"),
          Map.entry("FeedEngine.observe", "tracking"),
          Map.entry("RunSelector", "choosing_trips"),
          Map.entry("Engine.cycle", "choosing_trips"),
          Map.entry("Moment.outlooks", "usual_times"),
          Map.entry("Ensemble", "predictors"),
          Map.entry("Forecaster.tryBlend", "network"),
          Map.entry("Forecaster", "calibration"),
          Map.entry("Engine.issue", "ranks"),
          Map.entry("Precedence.publish", "ranks"),
          Map.entry("Engine.settle", "scoring"),
          Map.entry("HistoryWriter", "history"),
          Map.entry("EngineSource.review", "status"),
          Map.entry("BackgroundSource.publish", "status"),
          Map.entry("Fleet.publish", "writing_to_otp"));

  private final Map<String, Integer> samples = new TreeMap<>();

  void sample(Timings.Work cycle) throws Exception {
    Thread cycling = Thread.currentThread();
    try (ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor()) {
      var _ =
          sampler.scheduleWithFixedDelay(
              () -> samples.merge(nameStep(cycling.getStackTrace()), 1, Integer::sum),
              0,
              PERIOD.toMillis(),
              TimeUnit.MILLISECONDS);
      cycle.run();
    }
  }

  ObjectNode toPercents() {
    int total = samples.values().stream().mapToInt(Integer::intValue).sum();
    ObjectNode percents = JsonNodeFactory.instance.objectNode();
    samples.forEach((step, count) -> percents.put(step, Math.round(100.0 * count / total)));
    return percents;
  }

  private static String nameStep(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1);
      String step = STEPS.getOrDefault(type + "." + frame.getMethodName(), STEPS.get(type));
      if (step != null) {
        return step;
      }
    }
    return "other";
  }
}
