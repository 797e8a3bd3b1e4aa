package org.otparrivals.timetable;

/** A place where vehicles call. */
public record Stop(String id, String name, double latitude, double longitude) {}
