package org.otparrivals.plugin.journey;

import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.otparrivals.transfer.RiskLevel;

/**
 * The verdict on one transfer.
 *
 * @param slackSeconds the time to spare; on a line with a headway, the expected wait
 * @param walkSeconds the time that the rider typically needs between the vehicles
 * @param readyAfterMiss when a rider who misses the connection typically reaches its stop
 * @param forbidden whether both vehicles call, but the agency does not allow the change
 */
public record TransferRisk(
    ScheduledTransitLeg feeder,
    ScheduledTransitLeg connection,
    double probability,
    RiskLevel level,
    int slackSeconds,
    Basis basis,
    double walkSeconds,
    double readyAfterMiss,
    boolean forbidden) {

  public TransferRisk(
      ScheduledTransitLeg feeder,
      ScheduledTransitLeg connection,
      double probability,
      RiskLevel level,
      int slackSeconds,
      Basis basis,
      double walkSeconds,
      double readyAfterMiss) {
    this(
        feeder,
        connection,
        probability,
        level,
        slackSeconds,
        basis,
        walkSeconds,
        readyAfterMiss,
        false);
  }
}
