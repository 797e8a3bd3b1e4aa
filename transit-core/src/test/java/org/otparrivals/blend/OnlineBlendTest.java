package org.otparrivals.blend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.Adaptation.DAY;
import static org.otparrivals.testing.Adaptation.FIRST;
import static org.otparrivals.testing.Adaptation.PLAN;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

@Tag("slow")
class OnlineBlendTest {
  private static final SimulatedCity CITY = PLAN.build();

  @Test
  void itIsTheDefaultAndWithNoHistoryCarriesTheDelayForward() {
    TestDrive city =
        new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04, D 08:06"))
            .drive("T", "bus", "08:21 0, 08:22:30 250");
    assertThat(city.engine().blendName(), is("online"));
    assertThat(city.arrivals("T", "08:22:30"), is("B 08:23:30, C 08:25:30, D 08:27:30"));
  }

  @Test
  void onAnOrdinaryDayItBeatsEwmaAndTheUsualTimes() {
    double online = mae(CITY, "online");
    assertThat(online, lessThan(mae(CITY, "ewma")));
    assertThat(online, lessThan(mae(CITY, "average")));
  }

  @Test
  void whenSnowSlowsEveryLinkAfterQuietDaysItStillBeatsEwma() {
    SimulatedCity snowy = PLAN.withLinkScale((_, date, _) -> date.equals(DAY) ? 1.4 : 1).build();
    assertThat(mae(snowy, "online"), lessThan(mae(snowy, "ewma")));
  }

  @Test
  void aMemberThatMisleadsWithoutTalkingNonsenseCostsNothing() {
    Predictor noisy = Adaptation.knowing("noisy", CITY, (ahead, dice) -> 0.5 * ahead * dice);
    assertThat(mae(CITY, "online", noisy), lessThan(1.01 * mae(CITY, "online")));
  }

  @Test
  void aMemberThatKnowsOnlyTheNextMinutesIsFollowedThereAndNotBeyond() {
    var weights = new HorizonWeights(true, 1);
    float[] terms = new float[Term.COUNT + 1];
    terms[Term.COUNT] = 1;
    for (int round = 0; round < 20; round++) {
      for (int i = 0; i < 500; i++) {
        weights.add(terms, 300, 1);
        weights.add(terms, 1800, 0);
      }
      weights.refit(1);
    }
    assertThat(weights.predict(terms, 300), greaterThan(0.95));
    assertThat(weights.predict(terms, 1800), closeTo(0, 0.05));
  }

  @Test
  void aMemberThatKnowsIsLearnedAndFollowed() {
    Predictor seer = Adaptation.knowing("seer", CITY, (_, _) -> 0);
    assertThat(mae(CITY, "online", seer), lessThan(0.4 * mae(CITY, "online")));
  }

  /** On a Monday, after running since Thursday. */
  private static double mae(SimulatedCity city, String blend, Predictor... members) {
    var settings = EngineSettings.DEFAULT.withBlend(blend);
    var engine = new Engine(city.timetable(), DayTypes.WEEKDAYS, settings, new DropCounts());
    engine.use(new Models(List.of(members), null));
    LocalDate running = FIRST.plusDays(3);
    city.visits(FIRST, running.minusDays(1)).read(engine::observe, _ -> {});
    var backtest = new Backtest(engine, DAY, DAY);
    backtest.run(city.positions(running, DAY), _ -> {});
    return backtest.scorecard().findOverall(Scorecard.FORECAST).orElseThrow().mae();
  }
}
