package org.otparrivals.benchmarks.speed;

import com.google.common.math.Quantiles;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** Repeated measurements of one thing, in seconds. */
final class Timings {
  private final List<Double> seconds = new ArrayList<>();

  /** Work that is timed. */
  interface Work {
    void run() throws Exception;
  }

  void time(Work work) throws Exception {
    long start = System.nanoTime();
    work.run();
    seconds.add((System.nanoTime() - start) / 1e9);
  }

  double median() {
    return percentile(50);
  }

  double percentile(int percent) {
    return Quantiles.percentiles().index(percent).compute(seconds);
  }

  /** The machine's load over the last minute, which tells whether a run had it to itself. */
  static double readLoad() {
    return round(ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
  }

  static double round(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}
