/**
 * What kind of day a date is, and when one service day gives way to the next. A <em>rare</em> day
 * is a holiday or any other day that a calendar names.
 *
 * <p>API.
 */
package org.otparrivals.day;
