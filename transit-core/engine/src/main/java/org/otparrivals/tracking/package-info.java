/**
 * Follows vehicles and turns their reports into stop visits. {@link
 * org.otparrivals.tracking.Tracker} and the public types that it hands out are API; the rest is
 * internal.
 *
 * <p>A <em>run</em> is one trip on one service day. A <em>state</em> is what is known of one
 * vehicle on one run. A <em>fix</em> is one position, and a <em>track</em> is a vehicle's fixes
 * since it last made progress on a run. A <em>status</em> names a stop in place of coordinates. A
 * <em>view</em> is what the agency last said of a run.
 */
package org.otparrivals.tracking;
