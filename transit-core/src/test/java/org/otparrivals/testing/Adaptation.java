package org.otparrivals.testing;

import com.google.common.collect.Maps;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.prediction.TripPredictor;
import org.otparrivals.replay.Replay;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.TripRun;

/** What any blend must cope with, staged in a simulated city after a week of history. */
public final class Adaptation {
  public static final CityPlan PLAN = CityPlan.tiny().withRoutes(2, 12).withHours(10, 16);
  public static final LocalDate FIRST = PLAN.service().firstDate();
  public static final LocalDate DAY = FIRST.plusDays(7);

  private Adaptation() {}

  /** An engine that has learned the links of the days before {@link #DAY}. */
  public static Engine experiencedEngine(SimulatedCity city, Models models) {
    Engine engine =
        new Engine(city.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    engine.use(models);
    city.visits(FIRST, DAY.minusDays(1)).read(engine::observe, _ -> {});
    return engine;
  }

  public static Scorecard score(SimulatedCity city, Engine engine) {
    Backtest backtest = new Backtest(engine, DAY, DAY);
    backtest.run(city.positions(DAY, DAY), _ -> {});
    return backtest.scorecard();
  }

  public static double maeAfterTheFirstHour(SimulatedCity city, Models models) {
    return score(city, experiencedEngine(city, models)).listRows(Scorecard.Dimension.HOUR).stream()
        .filter(
            row -> row.predictor().equals(Scorecard.FORECAST) && row.slice().compareTo("11") > 0)
        .mapToDouble(row -> row.figures().mae())
        .average()
        .orElseThrow();
  }

  /**
   * Doubles one link's running time overnight. Gives the time that is forecast for it once five
   * vehicles have passed, over the median time that it truly takes until the afternoon rush.
   */
  public static double forecastOverTruthAfterFiveVehicles(Models models, int stop) {
    Pattern pattern = PLAN.build().timetable().listPatterns().getFirst();
    Link link = pattern.linkTo(stop);
    SimulatedCity city =
        PLAN.withLinkScale((each, date, _) -> each.equals(link) && date.equals(DAY) ? 2 : 1)
            .build();
    List<DrivenTrip> trips =
        city.listDrivenTrips(DAY).stream()
            .filter(trip -> trip.run().pattern().linkTo(stop).equals(link))
            .toList();
    Engine engine = experiencedEngine(city, models);
    double[] forecast = new double[1];
    Replay replay = new Replay(engine);
    replay.every(engine.settings().scoringSeconds(), engine::score);
    long moment =
        (long) Math.max(trips.get(4).departures()[stop], trips.get(5).departures()[0]) + 45;
    replay.at(
        moment,
        now -> {
          TripForecast sixth = engine.forecast(now, List.of(trips.get(5).run())).getFirst();
          forecast[0] = sixth.arrival(stop).median() - sixth.departure(stop - 1).median();
        });
    replay.run(city.positions(DAY, DAY), moment, _ -> {});
    return forecast[0]
        / trips.stream()
            .limit(11)
            .mapToDouble(trip -> trip.arrivals()[stop] - trip.departures()[stop - 1])
            .sorted()
            .toArray()[5];
  }

  /**
   * A member that is told the simulated future. Its error is a function of the seconds ahead and of
   * a number from -1 to 1 that is drawn for each trip and moment.
   */
  public static Predictor knowing(String name, SimulatedCity city, DoubleBinaryOperator error) {
    Map<LocalDate, Map<TripRun, DrivenTrip>> days = new ConcurrentHashMap<>();
    return new TripPredictor() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Prediction predict(Outlook trip) {
        DrivenTrip truth =
            days.computeIfAbsent(
                    trip.run().serviceDate(),
                    date -> Maps.uniqueIndex(city.listDrivenTrips(date), DrivenTrip::run))
                .get(trip.run());
        double dice =
            new SplittableRandom(trip.now() + trip.run().trip().id().hashCode()).nextDouble(-1, 1);
        Prediction times = new Prediction(trip);
        for (int stop = trip.nextStop(); stop < trip.stopCount(); stop++) {
          double off = error.applyAsDouble(truth.arrivals()[stop] - trip.now(), dice);
          times.set(stop, truth.arrivals()[stop] + off, truth.departures()[stop] + off);
        }
        return times;
      }
    };
  }

  /** A member that gives every link the same time. */
  public static Predictor constant(String name, double linkSeconds) {
    return new TripPredictor() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Prediction predict(Outlook trip) {
        return trip.drive(_ -> linkSeconds);
      }
    };
  }
}
