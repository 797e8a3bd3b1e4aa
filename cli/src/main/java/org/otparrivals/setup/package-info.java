/**
 * The work behind {@code arrivals init}, which drafts a config from an OTP folder, and {@code
 * arrivals doctor}, which checks one. A <em>finding</em> is one check's result with its remedy.
 *
 * <p>Internal.
 */
package org.otparrivals.setup;
