package org.otparrivals.transfer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.time.Duration;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class TransferOddsTest {
  private static final Distribution SKEWED =
      new Distribution(new double[] {-50, -40, -20, 0, 45, 130, 200});
  private static final Distribution LATER =
      new Distribution(new double[] {20, 45, 80, 120, 160, 210, 250});

  @Test
  void theSumAgreesWithDrawingCorrelatedRidersOneByOne() {
    Walk walk = Walk.about(60, 0.3).plus(10).atLeast(55);
    for (double correlation : new double[] {0, 0.3, 0.6}) {
      SplittableRandom random = new SplittableRandom(1);
      int made = 0;
      for (int i = 0; i < 100_000; i++) {
        double shared = random.nextGaussian();
        double own =
            correlation * shared + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        made +=
            draw(SKEWED, shared) + walk.secondsAt(random.nextGaussian()) <= draw(LATER, own)
                ? 1
                : 0;
      }

      assertThat(
          new TransferOdds(SKEWED, walk, LATER, correlation).probability(),
          closeTo(made / 100_000.0, 0.007));
    }
  }

  @Test
  void aConnectionAtAKnownTimeIsMadeAsOftenAsTheFeederIsInBeforeIt() {
    assertThat(
        new TransferOdds(SKEWED, Walk.exactly(55), Distribution.certain(100), 0).probability(),
        closeTo(0.75, 1e-3));
  }

  @Test
  void twoKnownTimesGiveYesOrNo() {
    Distribution in = Distribution.certain(0);

    assertThat(
        new TransferOdds(in, Walk.exactly(60), Distribution.certain(60), 0).probability(), is(1.0));
    assertThat(
        new TransferOdds(in, Walk.exactly(61), Distribution.certain(60), 0).probability(), is(0.0));
  }

  @Test
  void vehiclesOnTheSameStreetShareMoreThanThoseThatOnlyMeet() {
    TestDrive drive =
        new TestDrive(
            new TestNetwork()
                .trip("east", "A 08:00, B 08:02, C 08:04")
                .route("2")
                .trip("alongside", "A 08:01, B 08:03, C 08:05, D 08:07")
                .trip("west", "E 08:01, D 08:03, C 08:05, B 08:07"));
    TripForecast feeder = drive.forecast("east", "07:59");

    assertThat(
        SharedConditions.correlation(feeder, 2, drive.forecast("west", "07:59"), 2),
        is(SharedConditions.SAME_CITY));
    assertThat(
        SharedConditions.correlation(feeder, 2, drive.forecast("alongside", "07:59"), 2),
        greaterThan(2 * SharedConditions.SAME_CITY));
  }

  @Test
  void trainThatFollowsAnotherIntoAStationIsHardlyEverMissed() {
    double[] made = new double[2];
    for (int rail = 0; rail < made.length; rail++) {
      TestNetwork network = rail == 1 ? new TestNetwork().rail() : new TestNetwork();
      TestDrive drive =
          new TestDrive(
              network
                  .trip("first", "A 08:00, B 08:02, C 08:04")
                  .trip("second", "A 08:04, B 08:06, C 08:08, D 08:10")
                  .trip("opposite", "E 08:04, D 08:06, C 08:08, B 08:10"));
      TripForecast feeder = drive.forecast("first", "07:59");
      made[rail] =
          TransferOdds.between(feeder, 2, Walk.exactly(60), drive.forecast("second", "07:59"), 2)
              .probability();
      assertThat(
          SharedConditions.correlation(feeder, 2, drive.forecast("opposite", "07:59"), 2),
          is(rail == 1 ? 0.2 : SharedConditions.SAME_CITY));
    }

    assertThat(1 - made[0], greaterThan(3 * (1 - made[1])));
  }

  @Test
  void theAdvisedHoldIsTheShortestThatReachesTheTarget() {
    var odds = new TransferOdds(SKEWED, Walk.exactly(100), LATER, 0);
    HoldingAdvice advice = HoldingAdvice.of(odds, 0.9, Duration.ofMinutes(3));

    assertThat(advice.decision(), is(HoldingAdvice.Decision.HOLD));
    assertThat(odds.probabilityIfHeld(advice.holdSeconds()), greaterThanOrEqualTo(0.9));
    assertThat(odds.probabilityIfHeld(advice.holdSeconds() - 1), lessThan(0.9));
    assertThat(
        HoldingAdvice.of(odds, 0.9, Duration.ofMinutes(1)).decision(),
        is(HoldingAdvice.Decision.GO_WITHOUT));
    assertThat(
        HoldingAdvice.of(odds, 0.4, Duration.ofMinutes(1)).decision(),
        is(HoldingAdvice.Decision.GO));
  }

  @Property(seed = "1", tries = 300)
  void anyProbabilityLiesWithinZeroAndOneAndAHoldNeverLowersIt(
      @ForAll("times") Distribution in,
      @ForAll("times") Distribution out,
      @ForAll @DoubleRange(max = 600) double walk,
      @ForAll @DoubleRange(max = 0.9) double correlation) {
    var odds = new TransferOdds(in, Walk.about(walk, 0.2), out, correlation);

    assertThat(odds.probability(), both(greaterThanOrEqualTo(0.0)).and(lessThanOrEqualTo(1.0)));
    assertThat(odds.probabilityIfHeld(30), greaterThanOrEqualTo(odds.probability() - 1e-9));
  }

  @Provide
  Arbitrary<Distribution> times() {
    return Arbitraries.oneOf(Arbitraries.just(0), Arbitraries.integers().between(-900, 900))
        .list()
        .ofSize(Distribution.LEVELS)
        .map(
            times -> new Distribution(times.stream().sorted().mapToDouble(time -> time).toArray()));
  }

  private static double draw(Distribution time, double score) {
    return time.quantile(Math.clamp(StandardNormal.probabilityBelow(score), 1e-9, 1 - 1e-9));
  }
}
