/**
 * Judges the transfers of OTP's itineraries, and ranks pages of them by risk. A ride is a transit
 * leg; in a transfer the rider leaves the feeder and boards the connection. Internal.
 */
package org.otparrivals.plugin.journey;
