package org.otparrivals.transfer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;

/**
 * The chance of making a connection. The two vehicles' times are joined by a Gaussian copula, so
 * each keeps its own skewed distribution while a jam that delays one tends to delay the other.
 *
 * @param correlation of the two times' normal scores; see {@link SharedConditions}
 */
public record TransferOdds(
    Distribution feederArrival, Walk walk, Distribution connectionDeparture, double correlation) {
  private static final ScoreGrid VEHICLE = ScoreGrid.of(21, 3.2);
  private static final ScoreGrid WALKER = ScoreGrid.of(7, 2.4);

  /** Evenly spaced normal scores, with the probability below each and the weight it stands for. */
  private record ScoreGrid(double[] scores, double[] levels, double[] weights) {
    static ScoreGrid of(int size, double limit) {
      double[] scores =
          IntStream.range(0, size).mapToDouble(i -> limit * (2.0 * i / (size - 1) - 1)).toArray();
      double[] density = Arrays.stream(scores).map(z -> Math.exp(-z * z / 2)).toArray();
      double sum = Arrays.stream(density).sum();
      return new ScoreGrid(
          scores,
          Arrays.stream(scores).map(StandardNormal::probabilityBelow).toArray(),
          Arrays.stream(density).map(each -> each / sum).toArray());
    }
  }

  /** The odds between two forecast trips, which share what their ways to the stops share. */
  public static TransferOdds between(
      TripForecast feeder, int alightStop, Walk walk, TripForecast connection, int boardStop) {
    return new TransferOdds(
        feeder.arrival(alightStop),
        walk,
        connection.departure(boardStop),
        SharedConditions.correlation(feeder, alightStop, connection, boardStop));
  }

  /** The probability that the rider is there when the connection leaves. */
  public double probability() {
    return probabilityIfHeld(0);
  }

  /** The same if the connection waits up to so long once it is ready to leave. */
  public double probabilityIfHeld(double holdSeconds) {
    if (!walk.varies()) {
      return probabilityOfGap(walk.typicalSeconds() - holdSeconds);
    }
    double sum = 0;
    for (int i = 0; i < WALKER.scores().length; i++) {
      sum +=
          WALKER.weights()[i] * probabilityOfGap(walk.secondsAt(WALKER.scores()[i]) - holdSeconds);
    }
    return Math.clamp(sum, 0, 1);
  }

  /** The time to spare if both vehicles and the rider keep to their medians. */
  public double slackSeconds() {
    return connectionDeparture.median() - feederArrival.median() - walk.typicalSeconds();
  }

  /** When a rider typically reaches the stop after missing a connection that was so likely. */
  public double readyAfterMiss(double probability) {
    double level = Math.clamp((1 + probability) / 2, 0.5, 0.99);
    return feederArrival.quantile(level) + walk.typicalSeconds();
  }

  /** Sums over the narrower of the two times, which leaves a smooth function of the wider. */
  private double probabilityOfGap(double seconds) {
    boolean overFeeder = width(feederArrival) <= width(connectionDeparture);
    if (!overFeeder || width(connectionDeparture) > 0) {
      double made = 0;
      for (int i = 0; i < VEHICLE.scores().length; i++) {
        double score = VEHICLE.scores()[i];
        double level = VEHICLE.levels()[i];
        made +=
            VEHICLE.weights()[i]
                * (overFeeder
                    ? 1
                        - before(
                            connectionDeparture, feederArrival.quantile(level) + seconds, score)
                    : before(feederArrival, connectionDeparture.quantile(level) - seconds, score));
      }
      return Math.clamp(made, 0, 1);
    }
    return connectionDeparture.median() >= feederArrival.median() + seconds ? 1 : 0;
  }

  /** The chance of one event before a time, given the normal score of the other. */
  private double before(Distribution event, double time, double otherScore) {
    double score = StandardNormal.scoreOf(event.probabilityBefore(time));
    return StandardNormal.probabilityBelow(
        (score - correlation * otherScore) / Math.sqrt(1 - correlation * correlation));
  }

  private static double width(Distribution event) {
    return event.p95() - event.p05();
  }
}
