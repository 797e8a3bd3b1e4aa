/**
 * Saves what an engine knows, so that a restart need not learn it from the history again. The saved
 * state is a cache: it serves only the build, timetable, settings and bundle that wrote it.
 *
 * <p>Internal.
 */
package org.otparrivals.restart;
