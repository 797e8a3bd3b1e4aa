package org.otparrivals.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of values that starts and ends on round numbers. */
record Axis(double low, double high, double step) {
  private static final int MOST_STEPS = 6;

  /** Holds every finite one of the values. */
  static Axis around(DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double min = range.getCount() == 0 ? 0 : range.getMin();
    double max = range.getMax() > min ? range.getMax() : min + 1;
    double rough = (max - min) / MOST_STEPS;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade * DoubleStream.of(1, 2, 5).filter(m -> m * decade >= rough).min().orElse(10);
    return new Axis(Math.floor(min / step) * step, Math.ceil(max / step) * step, step);
  }

  double[] ticks() {
    return IntStream.rangeClosed(0, (int) Math.round((high - low) / step))
        .mapToDouble(i -> (Math.round(low / step) + i) * step)
        .toArray();
  }

  /** From 0 at the low end to 1 at the high. */
  double share(double value) {
    return (value - low) / (high - low);
  }

  static String label(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
