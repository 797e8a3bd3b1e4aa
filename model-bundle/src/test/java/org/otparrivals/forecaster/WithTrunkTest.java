package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Prediction;

class WithTrunkTest {
  private static final Supplier<Float> FAILING =
      () -> {
        throw new IllegalStateException("out of order");
      };

  private static Blend answering(Supplier<Float> seconds) {
    return answering(seconds, 0);
  }

  private static Blend answering(Supplier<Float> seconds, double onlineShare) {
    return new Blend() {
      @Override
      public double onlineShare(DayType day) {
        return onlineShare;
      }

      @Override
      public String name() {
        return "fixed";
      }

      @Override
      public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
        QuantileTable table = QuantileTable.empty(0, 1);
        Arrays.fill(table.seconds(), seconds.get());
        return List.of(table);
      }
    };
  }

  private static float median(Supplier<Float> network, Supplier<Float> trunk, double share) {
    return new WithTrunk(answering(network), answering(trunk), share)
        .blend(List.of(), new MemberErrors())
        .getFirst()
        .median(0);
  }

  @Test
  void aNetworkThatHasSeenLittleSharesWithTheTrunk() {
    Blend joined =
        new ForecasterRecipe()
            .join(ForecasterSettings.DEFAULT, answering(() -> 100f, 0.5), answering(() -> 200f));

    assertThat(joined.blend(List.of(), new MemberErrors()).getFirst().median(0), is(150f));
  }

  @Test
  void theTrunkCountsByItsShare() {
    assertThat(median(() -> 100f, () -> 200f, 0.25), is(125f));
    assertThat(median(() -> 100f, () -> 200f, 0), is(100f));
  }

  private static float medianBeside(String member) {
    var trip = new Opinions(null, List.of("carry", member), new Prediction[2]);
    return new WithTrunk(answering(() -> 100f), answering(() -> 200f), 0)
        .blend(List.of(trip), new MemberErrors())
        .getFirst()
        .median(0);
  }

  @Test
  void aMemberTrainedByChoiceGetsASayThroughTheTrunk() {
    assertThat(medianBeside("edb"), is(130f));
    assertThat(medianBeside("calendar"), is(100f));
  }

  @Test
  void whereOneFailsTheOtherAnswersAlone() {
    for (double share : new double[] {0, 0.25}) {
      assertThat(median(FAILING, () -> 200f, share), is(200f));
      assertThat(median(() -> Float.NaN, () -> 200f, share), is(200f));
      assertThat(median(() -> 100f, FAILING, share), is(100f));
      assertThat(median(() -> 100f, () -> Float.NaN, share), is(100f));
    }
  }

  @Test
  void whereBothFailTheEngineHearsOfIt() {
    assertThrows(IllegalStateException.class, () -> median(FAILING, FAILING, 0.25));
  }
}
