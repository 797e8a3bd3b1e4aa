/**
 * {@code arrivals demo}: simulates a city, trains on its history and serves it with OTP.
 *
 * <p>Internal.
 */
package org.otparrivals.demo;
