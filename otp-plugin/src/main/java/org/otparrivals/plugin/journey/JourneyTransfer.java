package org.otparrivals.plugin.journey;

import com.google.common.base.Suppliers;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;

/** The change onto one leg of a journey. Each answer is worked out when first asked for. */
public final class JourneyTransfer {
  private final TransferRisk risk;
  private final Rider rider;
  private final Supplier<Optional<ScheduledTransitLeg>> nextDeparture;
  private final Supplier<List<Onward>> onward;

  /** A later leg of the journey, and the time that it takes to get to it. */
  record Onward(double walkSeconds, ScheduledTransitLeg leg) {}

  JourneyTransfer(TransferRisk risk, Supplier<List<Onward>> onward, Rider rider) {
    this.risk = risk;
    this.rider = rider;
    this.onward = onward;
    // A cancelled trip's place may be taken by one that leaves before it would have.
    double ready =
        risk.basis() == Basis.CANCELLED
            ? risk.readyAfterMiss()
            : Math.max(risk.readyAfterMiss(), risk.connection().startTime().toEpochSecond());
    nextDeparture =
        Suppliers.memoize(() -> LaterDepartures.findNext(risk.connection(), ready, rider));
  }

  public TransferRisk risk() {
    return risk;
  }

  public Optional<ScheduledTransitLeg> findNextDeparture() {
    return nextDeparture.get();
  }

  /** How much later the journey ends after a miss here, with the later legs it would cost. */
  public Optional<Integer> findSecondsLost() {
    ScheduledTransitLeg planned = risk.connection();
    Optional<ScheduledTransitLeg> taken = findNextDeparture();
    for (Onward next : onward.get()) {
      planned = next.leg();
      taken = taken.flatMap(leg -> continueFrom(leg, next));
    }
    ZonedDateTime plannedEnd = planned.endTime();
    return taken.map(
        leg -> (int) Math.max(0, Duration.between(plannedEnd, leg.endTime()).toSeconds()));
  }

  private Optional<ScheduledTransitLeg> continueFrom(ScheduledTransitLeg leg, Onward next) {
    double ready = leg.endTime().toEpochSecond() + next.walkSeconds();
    return ready <= next.leg().startTime().toEpochSecond()
        ? Optional.of(next.leg())
        : LaterDepartures.findNext(next.leg(), ready, rider);
  }
}
