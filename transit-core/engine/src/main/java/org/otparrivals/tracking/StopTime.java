package org.otparrivals.tracking;

import org.otparrivals.observation.StopReport;

/** An arrival or a departure that the agency reported, or that was inferred from what it said. */
record StopTime(StopReport.Event event, double time, boolean inferred) {}
