/**
 * Reads OTP's scheduled transit model, whether it was built from GTFS or from NeTEx, as our
 * timetables. It uses only the read side of OTP's {@code TransitService}. Internal.
 */
package org.otparrivals.plugin.graph;
