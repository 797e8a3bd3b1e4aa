package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.Adaptation.DAY;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.otparrivals.blend.SingleMemberBlend;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;

class AgencyMemberTest {
  private static final SimulatedCity CITY = Adaptation.PLAN.build();

  /** Stands for a trained blend, which has never heard of the agency's predictions. */
  private static final Models UNAWARE = new Models(List.of(), new SingleMemberBlend("average"));

  /**
   * The forecast's MAE when the agency predicts the truth plus an error of its own for each trip.
   */
  private static double mae(Models models, double agencyErrorSeconds) {
    Engine engine = Adaptation.experiencedEngine(CITY, models);
    Map<String, DrivenTrip> truth =
        CITY.listDrivenTrips(DAY).stream()
            .collect(Collectors.toMap(trip -> trip.run().trip().id(), trip -> trip));
    Backtest backtest = new Backtest(engine, DAY, DAY);
    backtest.run(
        (observations, progress) ->
            CITY.positions(DAY, DAY)
                .read(
                    report -> {
                      observations.accept(report);
                      if (!Double.isNaN(agencyErrorSeconds)
                          && report instanceof PositionReport position) {
                        observations.accept(
                            update(
                                position, truth.get(position.trip().tripId()), agencyErrorSeconds));
                      }
                    },
                    progress),
        _ -> {});
    return backtest.scorecard().findOverall(Scorecard.FORECAST).orElseThrow().mae();
  }

  private static AgencyUpdate update(
      PositionReport position, DrivenTrip trip, double errorSeconds) {
    SplittableRandom random = new SplittableRandom(position.time() + trip.vehicleId().hashCode());
    List<AgencyUpdate.Call> calls = new ArrayList<>();
    for (int stop = 1; stop < trip.arrivals().length; stop++) {
      double error = errorSeconds * random.nextDouble();
      if (trip.arrivals()[stop] > position.time()) {
        calls.add(
            new AgencyUpdate.Call(
                new StopReference(trip.run().trip().times().sequences()[stop], null),
                false,
                new AgencyUpdate.EventTime(trip.arrivals()[stop] + error, Double.NaN),
                new AgencyUpdate.EventTime(trip.departures()[stop] + error, Double.NaN)));
      }
    }
    return new AgencyUpdate(position.time(), position.trip(), position.vehicleId(), false, calls);
  }

  @Test
  void anAgencyThatKnowsBetterImprovesEwma() {
    assertThat(mae(Models.NONE, 0), lessThan(0.8 * mae(Models.NONE, Double.NaN)));
  }

  @Test
  void anAgencyThatKnowsBetterImprovesATrainedBlend() {
    assertThat(mae(UNAWARE, 0), lessThan(0.8 * mae(UNAWARE, Double.NaN)));
  }

  @Test
  void anAgencyThatGuessesDoesNoHarm() {
    assertThat(mae(UNAWARE, 1200), lessThan(1.1 * mae(UNAWARE, Double.NaN)));
  }
}
