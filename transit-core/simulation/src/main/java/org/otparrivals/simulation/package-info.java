/**
 * A seeded, simulated city with a timetable, traffic and feeds. Only the demo, the tests and the
 * benchmarks use it.
 *
 * <p>Internal.
 */
package org.otparrivals.simulation;
