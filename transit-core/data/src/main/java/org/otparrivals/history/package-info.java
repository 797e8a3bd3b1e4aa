/**
 * Recorded observations: the SQLite database that a server writes, and the TIDES tables and saved
 * feeds that the commands read and export. A <em>block</em> is one cycle's reports, packed.
 * <em>Retention</em> is how long each kind is kept.
 *
 * <p>API: {@link org.otparrivals.history.RecordedHistory} and {@link
 * org.otparrivals.history.HistoryStore}.
 */
package org.otparrivals.history;
