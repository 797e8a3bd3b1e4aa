/**
 * The probability of making a transfer, and advice on holding a departure for it. The
 * <em>feeder</em> is the trip that riders arrive on, and the <em>onward</em> trip is the one that
 * they want to catch. <em>Slack</em> is the time to spare after the walk.
 *
 * <p>API.
 */
package org.otparrivals.transfer;
