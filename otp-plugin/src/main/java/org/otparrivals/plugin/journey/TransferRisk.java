package org.otparrivals.plugin.journey;

import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.otparrivals.transfer.RiskLevel;

/**
 * The verdict on one transfer.
 *
 * @param walkSeconds the time that the rider typically needs between the vehicles
 * @param readyAfterMiss when a rider who misses the connection typically reaches its stop
 */
public record TransferRisk(
    ScheduledTransitLeg feeder,
    ScheduledTransitLeg connection,
    double probability,
    RiskLevel level,
    int slackSeconds,
    Basis basis,
    double walkSeconds,
    double readyAfterMiss) {}
