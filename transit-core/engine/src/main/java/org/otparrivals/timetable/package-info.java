/**
 * What a feed plans: its routes, stops, trips and transfer rules. A <em>pattern</em> is the stops
 * and shape that trips share. A <em>run</em> is one trip on one service day. A <em>link</em> is the
 * way from one stop to the next, and link {@code i} of a pattern leads to stop {@code i}.
 *
 * <p>API.
 */
package org.otparrivals.timetable;
