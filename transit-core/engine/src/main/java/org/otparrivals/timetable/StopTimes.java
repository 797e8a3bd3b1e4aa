package org.otparrivals.timetable;

/** A trip's rows of {@code stop_times.txt}, in order; times are seconds of the service day. */
public record StopTimes(int[] sequences, int[] arrivals, int[] departures, boolean[] timepoints) {}
