package org.otparrivals.plugin.journey;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.plugin.journey.TestRides.at;
import static org.otparrivals.plugin.journey.TestRides.ride;
import static org.otparrivals.plugin.journey.TestRides.rideOnHeadway;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.opentripplanner.framework.application.OTPFeature;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transfer.constrained.model.StopTransferPoint;
import org.opentripplanner.transfer.constrained.model.TransferConstraint;
import org.opentripplanner.transfer.constrained.model.TripTransferPoint;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.plugin.journey.TransferJudge.Call;
import org.otparrivals.transfer.Walk;

class TransferJudgeTest {
  private static final ScheduledTransitLeg IN = ride("1 A 08:00 X 08:10");
  private static final ScheduledTransitLeg OUT = ride("2 X 08:15 Z 08:25");
  private static final Walk WALK = Walk.exactly(60);

  private final TransferJudge judge =
      new TransferJudge(
          ArrivalsConfig.parse("{ feeds: [ { feedId: \"city\", gtfs: \"g\" } ] }", Path.of("")));

  @Test
  void theLevelFallsAsTheFeederGetsLater() {
    assertThat(verdict(live(IN, "08:10"), live(OUT, "08:15"), null), is("SAFE LIVE 240"));
    assertThat(verdict(live(IN, "08:14"), live(OUT, "08:15"), null), is("RISKY LIVE 0"));
    assertThat(verdict(live(IN, "08:18"), live(OUT, "08:15"), null), is("UNREACHABLE LIVE -240"));
  }

  @Test
  void theWeakerOfTheTwoEstimatesNamesTheBasis() {
    Call usual = call(OUT, "08:15", Basis.HISTORY);

    assertThat(verdict(live(IN, "08:10"), usual, null), is("SAFE HISTORY 240"));
    assertThat(
        verdict(live(IN, "08:10"), published(OUT, "08:15"), null), is("SAFE FEEDER_ONLY 240"));
  }

  @Test
  void aFeederNothingIsKnownOfCanOnlyRuleATransferOut() {
    assertThat(verdict(published(IN, "08:10"), live(OUT, "08:15"), null), is("none"));
    assertThat(
        verdict(published(IN, "08:20"), live(OUT, "08:15"), null),
        is("UNREACHABLE PUBLISHED_TIMES -360"));
  }

  @Test
  void aGuaranteeBetweenTripsIsAPromiseAndOneBetweenStopsALimitedHold() {
    TransferConstraint guaranteed = TransferConstraint.of().guaranteed().build();
    var betweenTrips =
        new ConstrainedTransfer(
            null,
            new TripTransferPoint(IN.trip(), 1),
            new TripTransferPoint(OUT.trip(), 0),
            guaranteed);
    Call out = live(OUT, "08:15");

    assertThat(verdict(live(IN, "08:24"), out, betweenTrips), is("SAFE GUARANTEED -600"));
    assertThat(verdict(live(IN, "08:14"), out, atStop(guaranteed)), is("SAFE LIVE 0"));
    assertThat(verdict(live(IN, "08:24"), out, atStop(guaranteed)), is("UNREACHABLE LIVE -600"));
  }

  @Test
  void aForbiddenTransferIsToldFromACancelledOne() {
    ConstrainedTransfer forbidden = atStop(TransferConstraint.of().notAllowed().build());
    Call in = live(IN, "08:10");
    Call out = live(OUT, "08:15");
    Call cancelled = new Call(OUT, out.estimate(), false);

    assertThat(verdict(in, out, forbidden), is("UNREACHABLE CANCELLED 240"));
    assertThat(verdict(in, cancelled, null), is("UNREACHABLE CANCELLED 240"));
    assertThat(judge.judge(in, WALK, out, forbidden, null).orElseThrow().forbidden(), is(true));
    assertThat(judge.judge(in, WALK, cancelled, null, null).orElseThrow().forbidden(), is(false));
  }

  @Test
  void aLineOnAHeadwayIsSafeWithHalfAHeadwaysWaitUntilItsServiceEnds() {
    assertThat(ontoHeadway(live(IN, "08:10"), "08:00-09:00"), is("SAFE HEADWAY 300"));
    assertThat(ontoHeadway(published(IN, "08:10"), "08:00-09:00"), is("SAFE HEADWAY 300"));
    assertThat(ontoHeadway(live(IN, "08:10"), "08:00-08:21"), is("RISKY HEADWAY 300"));
    assertThat(ontoHeadway(published(IN, "08:10"), "08:00-08:21"), is("none"));
  }

  @Test
  void aHeadwayServiceGoesOnThroughAdjoiningPeriodsButNotOverAPause() {
    ScheduledTransitLeg leg =
        rideOnHeadway(
            "H X 08:21 Z 08:30", "06:00-07:00", "08:00-08:59", "09:00-10:00", "16:00-18:00");

    assertThat(HeadwayService.of(leg, _ -> true).lastDeparture(), is(at("09:50")));
  }

  @Test
  void aMinimumTransferTimeIsAFloorUnlessOtpTakesItAsDefinitive() {
    ConstrainedTransfer rule = atStop(TransferConstraint.of().minTransferTime(120).build());
    Walk far = Walk.about(450, Walk.USUAL_SPREAD);

    assertThat(TransferWalks.underRule(WALK, rule, 0).typicalSeconds(), is(120.0));
    assertThat(TransferWalks.underRule(far, rule, 0).typicalSeconds(), is(450.0));
    OTPFeature.MinimumTransferTimeIsDefinitive.testOn(
        () -> {
          assertThat(TransferWalks.underRule(far, rule, 0), is(Walk.exactly(120)));
          assertThat(TransferWalks.underRule(far, null, 0), is(far));
        });
  }

  @Test
  void aViaPointsWaitComesOnTopOfTheWalkAndOfTheMinimum() {
    ConstrainedTransfer rule = atStop(TransferConstraint.of().minTransferTime(120).build());

    assertThat(TransferWalks.underRule(WALK, null, 600).typicalSeconds(), is(660.0));
    assertThat(TransferWalks.underRule(WALK, rule, 600).typicalSeconds(), is(720.0));
  }

  private String verdict(Call feeder, Call connection, ConstrainedTransfer rule) {
    return describe(judge.judge(feeder, WALK, connection, rule, null));
  }

  private String ontoHeadway(Call feeder, String period) {
    ScheduledTransitLeg leg = rideOnHeadway("H X 08:21 Z 08:30", period);
    return describe(
        judge.judge(
            feeder, WALK, published(leg, "08:21"), null, HeadwayService.of(leg, _ -> true)));
  }

  private static String describe(Optional<TransferRisk> found) {
    return found
        .map(risk -> risk.level() + " " + risk.basis() + " " + risk.slackSeconds())
        .orElse("none");
  }

  private static ConstrainedTransfer atStop(TransferConstraint constraint) {
    var stop = new StopTransferPoint(LegStops.board(OUT));
    return new ConstrainedTransfer(null, stop, stop, constraint);
  }

  private static Call live(ScheduledTransitLeg leg, String time) {
    return call(leg, time, Basis.LIVE);
  }

  /** With a standard deviation of a minute. */
  private static Call call(ScheduledTransitLeg leg, String time, Basis basis) {
    double[] quantiles =
        DoubleStream.of(-99, -77, -40, 0, 40, 77, 99).map(offset -> at(time) + offset).toArray();
    return new Call(leg, CallEstimate.of(new Distribution(quantiles), basis, false), true);
  }

  private static Call published(ScheduledTransitLeg leg, String time) {
    return new Call(
        leg, CallEstimate.of(Distribution.certain(at(time)), Basis.PUBLISHED_TIMES, false), true);
  }
}
