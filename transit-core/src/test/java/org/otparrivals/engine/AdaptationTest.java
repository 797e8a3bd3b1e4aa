package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.otparrivals.testing.Adaptation.DAY;
import static org.otparrivals.testing.Adaptation.PLAN;
import static org.otparrivals.testing.Adaptation.experiencedEngine;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.blend.WeightedBlend;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.testing.Adaptation;

@Tag("slow")
class AdaptationTest {
  private static final SimulatedCity CITY = PLAN.build();

  @ParameterizedTest
  @ValueSource(ints = {4, 6, 8, 10})
  void aLinkThatDoublesOvernightIsFollowedAfterFiveVehicles(int stop) {
    assertThat(Adaptation.forecastOverTruthAfterFiveVehicles(Models.NONE, stop), closeTo(1, 0.15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {900, Double.NaN, Double.POSITIVE_INFINITY})
  void aMemberThatTalksNonsenseDoesNotSpoilTheForecast(double linkSeconds) {
    Models odd = new Models(List.of(Adaptation.constant("odd", linkSeconds)), null);
    assertThat(
        Adaptation.maeAfterTheFirstHour(CITY, odd),
        lessThan(1.02 * Adaptation.maeAfterTheFirstHour(CITY, Models.NONE)));
  }

  @Test
  void aMemberThatTalksNonsenseLosesAllItsWeight() {
    Engine engine =
        experiencedEngine(CITY, new Models(List.of(Adaptation.constant("odd", 900)), null));
    LinkRecord link = engine.conditions().along(CITY.timetable().listPatterns().getFirst())[3];
    assertThat(WeightedBlend.EWMA.weight(engine.memberErrors().of("odd"), link), greaterThan(0.0));
    Adaptation.score(CITY, engine);
    assertThat(WeightedBlend.EWMA.weight(engine.memberErrors().of("odd"), link), is(0.0));
    assertThat(
        WeightedBlend.EWMA.weight(engine.memberErrors().of("average"), link), greaterThan(0.0));
  }

  @Test
  void theBlendBeatsCarry() {
    Scorecard card = Adaptation.score(CITY, experiencedEngine(CITY, Models.NONE));
    assertThat(
        card.findOverall(Scorecard.FORECAST).orElseThrow().mae(),
        lessThan(card.findOverall("carry").orElseThrow().mae()));
  }

  @Test
  void intervalsHoldAgainOnceASnowDayHasShownItself() {
    SimulatedCity snowy =
        PLAN.withRoutes(6, 16)
            .withHours(6, 20)
            .withLinkScale(
                (link, date, seconds) ->
                    date.equals(DAY)
                        ? 1 + 1.5 * new SplittableRandom(link.hashCode() + seconds).nextDouble()
                        : 1)
            .build();
    double[] coverByHour =
        Adaptation.score(snowy, experiencedEngine(snowy, Models.NONE))
            .listRows(Scorecard.Dimension.HOUR)
            .stream()
            .filter(
                row ->
                    row.predictor().equals(Scorecard.FORECAST) && row.slice().compareTo("06") > 0)
            .mapToDouble(row -> row.figures().cover90())
            .toArray();
    assertThat(coverByHour[0], lessThan(70.0));
    assertThat(Arrays.stream(coverByHour).skip(2).average().orElseThrow(), closeTo(90, 3));
  }
}
