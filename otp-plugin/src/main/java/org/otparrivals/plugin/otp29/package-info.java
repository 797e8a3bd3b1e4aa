/**
 * The adapter for OTP 2.9: its wiring, its updaters and its realtime write buffer. An overlay is
 * our times for one run, laid over the agency's. Internal.
 */
package org.otparrivals.plugin.otp29;
