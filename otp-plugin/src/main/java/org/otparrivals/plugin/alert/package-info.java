/** Puts doubtful transfers into words, as OTP's own alerts, in the rider's language. Internal. */
package org.otparrivals.plugin.alert;
