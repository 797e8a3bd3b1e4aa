/**
 * Runs a planner through simulated days of faults and restarts, and checks that nothing is lost.
 *
 * <p>Internal.
 */
package org.otparrivals.benchmarks.soak;
