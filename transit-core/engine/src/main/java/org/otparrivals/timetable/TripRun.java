package org.otparrivals.timetable;

import java.time.LocalDate;

/**
 * One trip on one service day. Scheduled times are epoch seconds.
 *
 * @param dayStart the moment that the day's GTFS times count from
 * @param startSeconds the first departure; tells apart the runs of a headway trip
 */
public record TripRun(Trip trip, LocalDate serviceDate, long dayStart, int startSeconds) {
  public Pattern pattern() {
    return trip.pattern();
  }

  public int stopCount() {
    return trip.pattern().stopCount();
  }

  public long scheduledArrival(int stop) {
    return scheduledStart() - trip.startSeconds() + trip.times().arrivals()[stop];
  }

  public long scheduledDeparture(int stop) {
    return scheduledStart() - trip.startSeconds() + trip.times().departures()[stop];
  }

  public long scheduledStart() {
    return dayStart + startSeconds;
  }

  public long scheduledEnd() {
    return scheduledArrival(stopCount() - 1);
  }

  /** The scheduled time from leaving the stop before to reaching this one. */
  public int scheduledRunSeconds(int stop) {
    return trip.times().arrivals()[stop] - trip.times().departures()[stop - 1];
  }

  public int scheduledDwellSeconds(int stop) {
    return trip.times().departures()[stop] - trip.times().arrivals()[stop];
  }

  /** When the timetable has the vehicle at a point of its shape. */
  public double scheduledAt(double meters) {
    int stop = pattern().stopAfter(meters);
    double length = pattern().linkMeters(stop);
    double share = length == 0 ? 0 : (meters - pattern().stopMeters(stop - 1)) / length;
    return scheduledDeparture(stop - 1) + Math.clamp(share, 0, 1) * scheduledRunSeconds(stop);
  }

  /** How far a moment lies outside the scheduled run; 0 during it. */
  public long secondsFrom(long time) {
    return Math.max(0, Math.max(scheduledStart() - time, time - scheduledEnd()));
  }
}
