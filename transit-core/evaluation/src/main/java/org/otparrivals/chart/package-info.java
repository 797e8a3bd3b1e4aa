/**
 * Draws the SVG charts of the backtest report and the operator's page.
 *
 * <p>Internal.
 */
package org.otparrivals.chart;
