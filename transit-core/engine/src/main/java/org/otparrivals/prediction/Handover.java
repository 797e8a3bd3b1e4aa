package org.otparrivals.prediction;

import org.otparrivals.tracking.TripState;

/**
 * A block connection: the vehicle that is to drive a trip which has not started, as far as its
 * block tells.
 *
 * @param earlier the vehicle's state on the trip where it was last seen
 * @param freeAt when the trip before this one ended or is expected to
 */
public record Handover(TripState earlier, double freeAt) {}
