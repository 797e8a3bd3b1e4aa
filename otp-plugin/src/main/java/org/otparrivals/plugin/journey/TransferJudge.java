package org.otparrivals.plugin.journey;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transfer.constrained.model.TransferConstraint;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.TransfersConfig;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.transfer.RiskLevel;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;

/** Puts a probability on a transfer, by the agency's rules and the two vehicles' forecasts. */
@Singleton
public final class TransferJudge {
  private record Verdict(double probability, Basis basis) {}

  private final TransfersConfig config;
  private final Duration maxHold;

  @Inject
  TransferJudge(ArrivalsConfig config) {
    this.config = config.transfers();
    maxHold = config.holding().maxHold();
  }

  /** Empty if nothing is known that a probability could rest on. */
  Optional<TransferRisk> judge(
      LegForecast feeder, Walk walk, LegForecast connection, @Nullable ConstrainedTransfer rule) {
    TransferConstraint constraint =
        rule == null ? TransferConstraint.REGULAR_TRANSFER : rule.getTransferConstraint();
    boolean seated = constraint.isStaySeated();
    Walk needed = seated ? Walk.exactly(0) : walk.atLeast(constraint.getMinTransferTime());
    CallEstimate arrival = feeder.findArrival().orElseGet(() -> published(feeder.leg().endTime()));
    CallEstimate departure =
        connection.findDeparture().orElseGet(() -> published(connection.leg().startTime()));
    var odds =
        new TransferOdds(
            arrival.time(), needed, departure.time(), arrival.correlationWith(departure));
    Verdict verdict;
    if (!feeder.canAlight() || !connection.canBoard() || constraint.isNotAllowed()) {
      verdict = new Verdict(0, Basis.CANCELLED);
    } else if (seated) {
      verdict = new Verdict(1, Basis.STAY_SEATED);
    } else if (Boolean.TRUE.equals(connection.leg().isNonExactFrequency())) {
      verdict = null;
    } else {
      verdict = weigh(odds, arrival, departure, departure.hasHappened() ? 0 : waitSeconds(rule));
    }
    return Optional.ofNullable(verdict)
        .map(
            found -> {
              double probability = Math.round(found.probability() * 1000) / 1000.0;
              return new TransferRisk(
                  feeder.leg(),
                  connection.leg(),
                  probability,
                  levelOf(probability),
                  (int) Math.round(odds.slackSeconds()),
                  found.basis(),
                  needed.typicalSeconds(),
                  odds.readyAfterMiss(probability));
            });
  }

  private static @Nullable Verdict weigh(
      TransferOdds odds, CallEstimate arrival, CallEstimate departure, double waitSeconds) {
    if (waitSeconds == Double.POSITIVE_INFINITY) {
      return new Verdict(1, Basis.GUARANTEED);
    }
    if (arrival.basis() == Basis.PUBLISHED_TIMES) {
      // Taking the feeder for punctual would flatter the transfer, so it can only be ruled out.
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

  private RiskLevel levelOf(double probability) {
    if (probability >= config.safeFrom()) {
      return RiskLevel.SAFE;
    }
    return probability < config.unreachableBelow() ? RiskLevel.UNREACHABLE : RiskLevel.RISKY;
  }

  private static CallEstimate published(ZonedDateTime time) {
    return CallEstimate.of(
        Distribution.certain(time.toEpochSecond()), Basis.PUBLISHED_TIMES, false);
  }
}
