package org.otparrivals.plugin.journey;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.transfer.constrained.model.ConstrainedTransfer;
import org.opentripplanner.transit.service.TransitService;
import org.otparrivals.transfer.Walk;

/** The transit legs of an itinerary and the transfers between them, judged only on demand. */
public final class Journey {
  /** What a miss counts for at most, and when no later departure is known. */
  private static final int WORST_LOSS_SECONDS = 2 * 3600;

  private final List<Leg> legs;
  private final List<Leg> rides;
  private final boolean hasWalks;
  private final Journeys context;
  private final Rider rider;
  private final Map<Integer, Optional<JourneyTransfer>> transfers = new ConcurrentHashMap<>();

  /** {@code hasWalks} tells whether the legs include the ways between the vehicles. */
  Journey(List<Leg> legs, boolean hasWalks, Journeys context, Rider rider) {
    this.legs = legs;
    this.hasWalks = hasWalks;
    this.context = context;
    this.rider = rider;
    rides = legs.stream().filter(Leg::isTransitLeg).toList();
  }

  List<Leg> rides() {
    return rides;
  }

  Rider rider() {
    return rider;
  }

  /** The transfer onto a leg; empty for the first ride, and where there is no basis. */
  Optional<JourneyTransfer> findTransferOnto(Leg leg) {
    int ride = rides.indexOf(leg);
    return ride < 1 ? Optional.empty() : transfers.computeIfAbsent(ride, this::judge);
  }

  /** The chance that every transfer holds; empty if one that matters has no basis. */
  public Optional<Double> findProbability() {
    double all = probabilityOfJudged();
    return all > 0 && listTransfers().size() < rides.size() - 1
        ? Optional.empty()
        : Optional.of(all);
  }

  /** The chance that the transfers with a basis hold, which the others can only lower. */
  double probabilityOfJudged() {
    double all =
        listTransfers().stream()
            .mapToDouble(each -> each.risk().probability())
            .reduce(1, (a, b) -> a * b);
    return Math.round(all * 1000) / 1000.0;
  }

  /** The mean time lost to a first missed transfer, with a penalty for the miss itself. */
  double expectedLossSeconds(double penaltySeconds) {
    double reached = 1;
    double loss = 0;
    for (JourneyTransfer transfer : listTransfers()) {
      double missed = reached * (1 - transfer.risk().probability());
      if (missed > 0) {
        int lost =
            Math.min(WORST_LOSS_SECONDS, transfer.findSecondsLost().orElse(WORST_LOSS_SECONDS));
        loss += missed * (lost + penaltySeconds);
      }
      reached -= missed;
    }
    return loss;
  }

  /** The transfers that could be judged. */
  List<JourneyTransfer> listTransfers() {
    return rides.stream().flatMap(leg -> findTransferOnto(leg).stream()).toList();
  }

  private Optional<JourneyTransfer> judge(int ride) {
    if (!(rides.get(ride - 1) instanceof ScheduledTransitLeg feeder
        && rides.get(ride) instanceof ScheduledTransitLeg connection)) {
      return Optional.empty();
    }
    LegForecast in = context.forecast(feeder, rider);
    LegForecast out = context.forecast(connection, rider);
    HeadwayService headway =
        Boolean.TRUE.equals(connection.isNonExactFrequency())
            ? HeadwayService.of(
                connection,
                rider.transit().getServiceCodesRunningForDate(connection.serviceDate())::contains)
            : null;
    long now = in.findNow().orElseGet(() -> out.findNow().orElse(Instant.now().getEpochSecond()));
    return context
        .judge()
        .judge(
            TransferJudge.Call.leaving(in),
            walkOnto(ride),
            TransferJudge.Call.boarding(out),
            findRule(feeder, connection, rider.transit()),
            headway)
        .map(risk -> new JourneyTransfer(risk, () -> listOnward(ride), rider, now));
  }

  static @Nullable ConstrainedTransfer findRule(
      ScheduledTransitLeg feeder, ScheduledTransitLeg connection, TransitService transit) {
    return connection.transferFromPrevLeg() != null
        ? connection.transferFromPrevLeg()
        : transit
            .getConstrainedTransferService()
            .findTransfer(
                feeder.trip(),
                feeder.alightStopPosInPattern(),
                LegStops.alight(feeder),
                connection.trip(),
                connection.boardStopPosInPattern(),
                LegStops.board(connection));
  }

  private Walk walkOnto(int ride) {
    Leg feeder = rides.get(ride - 1);
    Leg connection = rides.get(ride);
    List<Leg> way =
        hasWalks ? legs.subList(legs.indexOf(feeder) + 1, legs.indexOf(connection)) : null;
    double[] viaWaits =
        ViaWaits.beforeEachRide(
            legs, rider.request().listVisitViaLocations(), rider.transit()::findStopOrChildIds);
    return TransferWalks.underRule(
        context.walks().between(feeder, way, connection, rider),
        findRule(
            feeder.asScheduledTransitLeg(), connection.asScheduledTransitLeg(), rider.transit()),
        viaWaits[ride]);
  }

  private List<JourneyTransfer.Onward> listOnward(int ride) {
    List<JourneyTransfer.Onward> onward = new ArrayList<>();
    for (int i = ride + 1;
        i < rides.size() && rides.get(i) instanceof ScheduledTransitLeg leg;
        i++) {
      onward.add(new JourneyTransfer.Onward(walkOnto(i).typicalSeconds(), leg));
    }
    return onward;
  }
}
