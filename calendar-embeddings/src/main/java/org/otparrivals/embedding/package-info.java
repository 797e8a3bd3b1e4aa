/**
 * Learns a short <em>vector</em> for each kind of day, so that days with similar traffic lie close
 * together.
 *
 * <p>{@link org.otparrivals.embedding.DayVectors} is API; the rest is internal.
 */
package org.otparrivals.embedding;
