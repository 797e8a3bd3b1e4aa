/**
 * Measures time and memory on a large simulated fleet, on one server and on a cluster.
 *
 * <p>Internal.
 */
package org.otparrivals.benchmarks.speed;
