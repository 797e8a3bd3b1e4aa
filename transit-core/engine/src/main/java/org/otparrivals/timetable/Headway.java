package org.otparrivals.timetable;

/** A row of {@code frequencies.txt}; times are seconds of the service day. */
public record Headway(int startSeconds, int endSeconds, int everySeconds, boolean exactTimes) {}
