/**
 * What the extension needs from the insides of a running OTP, as interfaces. Each supported release
 * of OTP implements them once; {@code docs/otp-releases.md} says how. API for such adapters.
 */
package org.otparrivals.plugin.adapter;
