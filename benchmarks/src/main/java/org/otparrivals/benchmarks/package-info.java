/**
 * {@code bin/bench}, and its benchmarks of accuracy on recorded data.
 *
 * <p>Internal, and not in the archive.
 */
package org.otparrivals.benchmarks;
