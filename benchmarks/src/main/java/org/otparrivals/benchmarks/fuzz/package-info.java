/** Feeds damaged input to the parsers that we wrote. Internal. */
package org.otparrivals.benchmarks.fuzz;
