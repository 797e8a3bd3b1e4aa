package org.otparrivals.tracking;

/**
 * A position as a place on a run's shape.
 *
 * @param since when the vehicle was at its place before; NaN if the way here cannot be timed
 */
record Fix(long time, double meters, double since) {}
