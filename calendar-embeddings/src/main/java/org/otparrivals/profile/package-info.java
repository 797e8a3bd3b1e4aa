/**
 * Turns a day's vector into link times. A link's <em>profile</em> gives its time for each hour of
 * the day as a function of that vector.
 *
 * <p>Internal.
 */
package org.otparrivals.profile;
