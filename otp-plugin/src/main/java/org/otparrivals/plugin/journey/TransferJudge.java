package org.otparrivals.plugin.journey;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transfer.constrained.model.TransferConstraint;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.TransfersConfig;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.transfer.RiskLevel;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;

/** Puts a probability on a transfer, by the agency's rules and the two vehicles' forecasts. */
@Singleton
public final class TransferJudge {
  /** A feeder without forecast or history is assumed to arrive within this time. */
  private static final int AMPLE_SECONDS = 1800;

  private record Verdict(double probability, Basis basis) {}

  /**
   * A leg at the stop where the rider leaves or boards it.
   *
   * @param isServed false if the trip is cancelled or skips the stop
   */
  record Call(ScheduledTransitLeg leg, CallEstimate estimate, boolean isServed) {
    static Call leaving(LegForecast ride) {
      return new Call(
          ride.leg(),
          ride.findArrival().orElseGet(() -> published(ride.leg().endTime().toEpochSecond())),
          ride.canAlight());
    }

    static Call boarding(LegForecast ride) {
      return new Call(
          ride.leg(),
          ride.findDeparture().orElseGet(() -> published(ride.leg().startTime().toEpochSecond())),
          ride.canBoard());
    }
  }

  private final TransfersConfig config;
  private final Duration maxHold;

  @Inject
  TransferJudge(ArrivalsConfig config) {
    this.config = config.transfers();
    maxHold = config.holding().maxHold();
  }

  /**
   * Empty if nothing is known that a probability could rest on.
   *
   * @param headway the connection's service, if it has no exact times
   */
  Optional<TransferRisk> judge(
      Call feeder,
      Walk walk,
      Call connection,
      @Nullable ConstrainedTransfer rule,
      @Nullable HeadwayService headway) {
    TransferConstraint constraint =
        rule == null ? TransferConstraint.REGULAR_TRANSFER : rule.getTransferConstraint();
    CallEstimate arrival = feeder.estimate();
    CallEstimate departure =
        headway == null ? connection.estimate() : published(headway.lastDeparture());
    var odds =
        new TransferOdds(
            arrival.time(), walk, departure.time(), arrival.correlationWith(departure));
    boolean served = feeder.isServed() && connection.isServed();
    Verdict verdict;
    if (!served || constraint.isNotAllowed()) {
      verdict = new Verdict(0, Basis.CANCELLED);
    } else if (constraint.isStaySeated()) {
      verdict = new Verdict(1, Basis.STAY_SEATED);
    } else if (headway != null) {
      boolean known =
          arrival.basis() != Basis.PUBLISHED_TIMES || odds.slackSeconds() >= AMPLE_SECONDS;
      verdict = known ? new Verdict(odds.probability(), Basis.HEADWAY) : null;
    } else {
      double wait = departure.hasHappened() ? 0 : waitSeconds(rule);
      // The published departure already waits, and the allowed wait must not count twice.
      TripForecast onward = departure.trip();
      TransferOdds unheld =
          wait == 0 || onward == null || onward.unheld() == null
              ? odds
              : new TransferOdds(
                  arrival.time(),
                  walk,
                  onward.withoutHolds().departure(departure.stop()),
                  arrival.correlationWith(departure));
      verdict = weigh(unheld, arrival, departure, wait);
    }
    if (verdict == null) {
      return Optional.empty();
    }
    double probability = Math.round(verdict.probability() * 1000) / 1000.0;
    RiskLevel level = RiskLevel.of(probability, config.safeFrom(), config.unreachableBelow());
    double ready = odds.readyAfterMiss(probability);
    if (headway != null && verdict.basis() == Basis.HEADWAY && level != RiskLevel.SAFE) {
      ready = Math.max(ready, (double) headway.lastDeparture());
    }
    return Optional.of(
        new TransferRisk(
            feeder.leg(),
            connection.leg(),
            probability,
            level,
            headway == null ? (int) Math.round(odds.slackSeconds()) : headway.expectedWaitSeconds(),
            verdict.basis(),
            walk.typicalSeconds(),
            ready,
            served && constraint.isNotAllowed()));
  }

  private static @Nullable Verdict weigh(
      TransferOdds odds, CallEstimate arrival, CallEstimate departure, double waitSeconds) {
    if (waitSeconds == Double.POSITIVE_INFINITY) {
      return new Verdict(1, Basis.GUARANTEED);
    }
    if (arrival.basis() == Basis.PUBLISHED_TIMES) {
      // Assuming that the feeder is punctual would overstate the chance, so only a broken transfer
      // is reported.
      boolean broken = odds.probabilityIfHeld(waitSeconds) < 0.01;
      return broken ? new Verdict(0, Basis.PUBLISHED_TIMES) : null;
    }
    Basis basis =
        departure.basis() == Basis.PUBLISHED_TIMES
            ? Basis.FEEDER_ONLY
            : arrival.basis() == Basis.LIVE ? departure.basis() : Basis.HISTORY;
    return new Verdict(odds.probabilityIfHeld(waitSeconds), basis);
  }

  /** A rule that names both trips is a promise; one for stops or routes is a limited hold. */
  private double waitSeconds(@Nullable ConstrainedTransfer rule) {
    if (rule == null || !rule.getTransferConstraint().isGuaranteed()) {
      return 0;
    }
    if (rule.getTransferConstraint().getMaxWaitTime() != TransferConstraint.NOT_SET) {
      return rule.getTransferConstraint().getMaxWaitTime();
    }
    return rule.getFrom().appliesToAllTrips() || rule.getTo().appliesToAllTrips()
        ? maxHold.toSeconds()
        : Double.POSITIVE_INFINITY;
  }

  private static CallEstimate published(long time) {
    return CallEstimate.of(Distribution.certain(time), Basis.PUBLISHED_TIMES, false);
  }
}
