/**
 * What comes in, whatever its source: positions, reports of a vehicle at a stop, the agency's
 * updates, and finished <em>stop visits</em>. Each <em>observation</em> carries the time at which
 * it became known. One that cannot be used is <em>dropped</em>, and counted under a reason.
 *
 * <p>API.
 */
package org.otparrivals.observation;
