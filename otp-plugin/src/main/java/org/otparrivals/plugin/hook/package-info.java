/**
 * Gets into a starting OTP and wires the extension together. {@code EmbeddedPlanner} is API; the
 * rest is internal.
 */
package org.otparrivals.plugin.hook;
