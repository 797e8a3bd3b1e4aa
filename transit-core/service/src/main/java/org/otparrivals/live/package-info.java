/**
 * The sources of a feed's forecast: an engine on live feeds, a replay of recorded history, or
 * another server. A <em>cycle</em> takes in the newest reports and publishes one forecast. A
 * forecast whose data is too old is <em>withdrawn</em>.
 *
 * <p>API: start at {@link org.otparrivals.live.ForecastSources}.
 */
package org.otparrivals.live;
