/**
 * Scores transfer probabilities, warnings, rankings and holding advice on recorded days.
 *
 * <p>Internal.
 */
package org.otparrivals.benchmarks.transfers;
