/**
 * How a feed has fared over the last month, kept across restarts. Each <em>measure</em> is a
 * weighted mean for each quarter of an hour, which is called a <em>slot</em>.
 *
 * <p>Internal. The format of {@code trends.db} is described in {@code TrendFile}.
 */
package org.otparrivals.trend;
