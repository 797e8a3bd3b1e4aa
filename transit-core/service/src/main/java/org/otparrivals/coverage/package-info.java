/**
 * How much of the service that should be running is seen. A trip is <em>due</em> while the
 * timetable has it under way or its vehicle is still driving it, unless it is cancelled. A due trip
 * is <em>tracked</em> if the forecast has its vehicle or its progress, and otherwise
 * <em>missing</em>.
 *
 * <p>Internal.
 */
package org.otparrivals.coverage;
