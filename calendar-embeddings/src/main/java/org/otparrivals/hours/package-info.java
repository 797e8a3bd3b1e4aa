/**
 * Each link's mean time by day and hour, which is what day vectors and link profiles are learned
 * from. <em>Plain link times</em> are such history from a file, without trips.
 *
 * <p>Internal.
 */
package org.otparrivals.hours;
