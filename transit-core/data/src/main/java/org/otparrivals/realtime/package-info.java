/**
 * Reads GTFS-Realtime and SIRI into observations, and writes forecasts as GTFS-Realtime. A <em>full
 * dataset</em> replaces all that its feed said before; a <em>differential</em> one only adds to it.
 *
 * <p>The decoder and the TripUpdates feed are API; the rest is internal.
 */
package org.otparrivals.realtime;
