package org.otparrivals.timetable;

/** A line as riders know it; {@code type} is GTFS's {@code route_type}. */
public record Route(String id, String name, int type) {}
