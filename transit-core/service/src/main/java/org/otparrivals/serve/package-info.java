/**
 * The HTTP server of {@code arrivals serve}, which forecasts without a planner.
 *
 * <p>Internal; its routes are the API.
 */
package org.otparrivals.serve;
