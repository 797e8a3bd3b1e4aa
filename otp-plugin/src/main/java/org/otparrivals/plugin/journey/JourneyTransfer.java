package org.otparrivals.plugin.journey;

import com.google.common.base.Suppliers;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.model.plan.legreference.LegReferenceSerializer;
import org.opentripplanner.routing.api.request.RouteRequest;

/** The change onto one leg of a journey. Each answer is worked out when first asked for. */
public final class JourneyTransfer {
  private final TransferRisk risk;
  private final Rider rider;
  private final long judgedAt;
  private final Supplier<Optional<ScheduledTransitLeg>> nextDeparture;
  private final Supplier<Optional<Integer>> secondsLost;

  /** A later leg of the journey, and the time that it takes to get to it. */
  record Onward(double walkSeconds, ScheduledTransitLeg leg) {}

  JourneyTransfer(TransferRisk risk, Supplier<List<Onward>> onward, Rider rider, long judgedAt) {
    this.risk = risk;
    this.rider = rider;
    this.judgedAt = judgedAt;
    // A cancelled trip's place may be taken by one that leaves before it would have.
    double ready =
        risk.basis() == Basis.CANCELLED
            ? risk.readyAfterMiss()
            : Math.max(risk.readyAfterMiss(), risk.connection().startTime().toEpochSecond());
    nextDeparture =
        Suppliers.memoize(
            () -> LaterDepartures.findNext(risk.feeder(), risk.connection(), ready, rider));
    secondsLost = Suppliers.memoize(() -> countSecondsLost(onward.get()));
  }

  public TransferRisk risk() {
    return risk;
  }

  /** The feed's time in epoch seconds, which in a replay is not the wall clock's. */
  public long judgedAt() {
    return judgedAt;
  }

  /** An id of the connection that {@link Journeys#findLeg} turns into this transfer again. */
  public Optional<String> findLegId() {
    String leg = LegReferenceSerializer.encode(risk.connection().legReference());
    String feeder = LegReferenceSerializer.encode(risk.feeder().legReference());
    RouteRequest request = rider.request();
    return leg == null || feeder == null
        ? Optional.empty()
        : Optional.of(
            new TransferLegId(
                    leg,
                    feeder,
                    request.preferences().walk().speed(),
                    request.journey().wheelchair())
                .encode());
  }

  public Optional<ScheduledTransitLeg> findNextDeparture() {
    return nextDeparture.get();
  }

  /** How much later the journey ends after a miss here, with the later legs it would cost. */
  public Optional<Integer> findSecondsLost() {
    return secondsLost.get();
  }

  private Optional<Integer> countSecondsLost(List<Onward> onward) {
    ScheduledTransitLeg planned = risk.connection();
    Optional<ScheduledTransitLeg> taken = findNextDeparture();
    for (Onward next : onward) {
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
        : LaterDepartures.findNext(leg, next.leg(), ready, rider);
  }
}
