package org.otparrivals.status;

/** Stop visits written, waiting in memory for the disk, and given up for lack of memory. */
public record HistoryStatus(long writtenVisits, long waitingVisits, long lostVisits) {}
