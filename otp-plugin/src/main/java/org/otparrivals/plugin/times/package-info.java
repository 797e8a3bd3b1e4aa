/**
 * Runs each feed's source among OTP's updaters, and compares its timetable with the graph.
 * Internal.
 */
package org.otparrivals.plugin.times;
