/**
 * What every part of the extension inside OTP shares: the feeds that it forecasts, the count of its
 * own <em>faults</em> (exceptions that it caught), and the reflective reads of OTP's private
 * members.
 *
 * <p>Internal.
 */
package org.otparrivals.plugin;
