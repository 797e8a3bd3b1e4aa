/**
 * Reads holiday calendars (a region's public holidays, iCalendar and CSV) and tells each date's
 * <em>kinds</em>, such as a holiday or a school vacation.
 *
 * <p>API: start at {@link org.otparrivals.calendar.ServiceCalendar}.
 */
package org.otparrivals.calendar;
