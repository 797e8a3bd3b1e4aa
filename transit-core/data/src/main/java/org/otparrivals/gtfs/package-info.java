/**
 * Reads a GTFS into a timetable, leaving out and counting the rows that cannot be used, and saves a
 * timetable that came from OTP's graph.
 *
 * <p>API: {@link org.otparrivals.gtfs.GtfsLoader}.
 */
package org.otparrivals.gtfs;
