/**
 * The upkeep around a running engine: writing the history, restoring from it at start, reloading a
 * changed GTFS, and the nightly pruning and retraining. A failure here becomes a problem in the
 * status and never stops a forecast.
 *
 * <p>Internal.
 */
package org.otparrivals.maintenance;
