package org.otparrivals.correction;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.otparrivals.arrivalnet.ArrivalNetSettings;
import org.otparrivals.arrivalnet.StopWindow;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.tracking.TripState;

class CorrectingPredictorTest {
  private static final TestNetwork LINE =
      new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04, D 08:06, E 08:08");
  private static final TripReader TWO_AHEAD =
      new StopWindow(ArrivalNetSettings.paper(2), TrafficSignals.NONE);

  private final TestDrive city = new TestDrive(LINE);

  /** Gives every trip the same corrections, and counts them. */
  private static final class Fixed implements Inference {
    private final float[] minutes;
    private int rows;

    Fixed(float... minutes) {
      this.minutes = minutes;
    }

    @Override
    public Map<String, int[]> inputShapes() {
      return Map.of(StopWindow.CONTEXT, new int[] {2});
    }

    @Override
    public Map<String, Floats> run(Map<String, Floats> inputs) {
      rows += inputs.get(StopWindow.CONTEXT).rowCount();
      return Map.of(Corrections.OUTPUT, new Floats(minutes, 1, minutes.length));
    }

    @Override
    public void close() {}
  }

  private Outlook outlook(String clock) {
    return city.engine().moment(TestNetwork.at(clock)).outlook(city.run("T"));
  }

  private static Predictor predictor(Inference network) {
    return new CorrectingPredictor("test", TWO_AHEAD, DayVectors.NONE, network);
  }

  @Test
  void onlyTheUndrivenPartOfTheFirstLinkIsCorrectedAndStopsPastReachGetNoAnswer() {
    city.drive("T", "bus", "08:00 0, 08:01 250");
    Outlook trip = outlook("08:01");
    Prediction times = predictor(new Fixed(1, 3)).predict(List.of(trip)).getFirst();
    assertThat(times.arrival(1) - trip.usual().arrival(1), closeTo(30, 1));
    assertThat(times.arrival(2) - trip.usual().arrival(2), closeTo(150, 1));
    assertThat(Double.isNaN(times.arrival(3)), is(true));
  }

  @Test
  void wildCorrectionsKeepTimesInOrderAndNaNAbstains() {
    city.drive("T", "bus", "08:00 0, 08:01 250");
    Prediction times = predictor(new Fixed(4, -50)).predict(List.of(outlook("08:01"))).getFirst();
    assertThat(times.arrival(2), is(times.departure(1)));
    assertThat(
        Double.isNaN(
            predictor(new Fixed(Float.NaN, 0))
                .predict(List.of(outlook("08:01")))
                .getFirst()
                .arrival(1)),
        is(true));
  }

  @Test
  void anAnchoredNetworkRunsAgainOnlyAfterAStopIsLeft() {
    Fixed network = new Fixed(1, 2);
    Predictor predictor = predictor(network);
    assertThat(predictor.predict(List.of(outlook("07:59"))).getFirst(), nullValue());
    city.drive("T", "bus", "08:00 0, 08:00:30 100");
    predictor.predict(List.of(outlook("08:00:30")));
    city.drive("T", "bus", "08:01:30 300");
    predictor.predict(List.of(outlook("08:01:30")));
    assertThat(network.rows, is(1));
    city.drive("T", "bus", "08:03 600");
    predictor.predict(List.of(outlook("08:03")));
    assertThat(network.rows, is(2));
  }

  @Test
  void aStopThatWasNotObservedHasNoWeightAndADepartureStandsInForItsArrival() {
    city.drive("T", "bus", "08:00 0, 08:01 250");
    Outlook trip = outlook("08:01");
    Function<TripState, Map<String, float[]>> targets = Corrections.awaitTargets(trip, TWO_AHEAD);
    assertThat(targets.apply(trip.state()), is(Map.of()));
    city.engine()
        .observe(
            new StopReport(
                TestNetwork.at("08:20"),
                TripReference.of("T", TestNetwork.DAY),
                "bus",
                new StopReference(-1, "C"),
                StopReport.Event.DEPARTURE));
    Map<String, float[]> known = targets.apply(trip.state());
    assertThat(known.get(Corrections.WEIGHT)[0], is(0f));
    assertThat((double) known.get(Corrections.TARGET)[1], closeTo(16, 0.1));
  }
}
