package org.otparrivals.links;

import java.time.LocalDate;
import java.util.Arrays;

/**
 * The delay of each departure of one route from one stop, on each of the last days. A departure is
 * known by its scheduled minute and not by its trip id, so it outlives a new timetable that keeps
 * its time.
 */
public final class PastDelays {
  /** How many days back are kept. */
  public static final int DAYS = 21;

  private static final int SLOTS = DAYS + 1;
  private static final int NEAR_MINUTES = 2;

  /** A delay is kept in one byte, as the root of this many times its seconds. */
  private static final float ROOT_FACTOR = 8;

  private static final byte UNKNOWN = Byte.MIN_VALUE;

  // One row per departure, in order of minute. A day's slot is its epoch day modulo SLOTS.
  private int[] minutes = new int[0];
  private int[] latestDays = new int[0];
  private byte[] slots = new byte[0];

  PastDelays() {}

  /**
   * Fills {@code delays[i]} with the seconds of delay {@code i + 1} days before a date, or NaN. A
   * departure up to two minutes away stands in on days when this one was not seen.
   */
  public void read(LocalDate date, double scheduledSecondsOfDay, float[] delays) {
    Arrays.fill(delays, Float.NaN);
    int minute = minuteOf(scheduledSecondsOfDay);
    int today = (int) date.toEpochDay();
    int found = Arrays.binarySearch(minutes, minute - NEAR_MINUTES);
    for (int row = found < 0 ? -found - 1 : found;
        row < minutes.length && minutes[row] <= minute + NEAR_MINUTES;
        row++) {
      int oldest = Math.max(today - DAYS, latestDays[row] - DAYS);
      for (int day = Math.min(today - 1, latestDays[row]); day >= oldest; day--) {
        byte root = slots[row * SLOTS + Math.floorMod(day, SLOTS)];
        if (root != UNKNOWN && (minutes[row] == minute || Float.isNaN(delays[today - 1 - day]))) {
          delays[today - 1 - day] = root * Math.abs(root) / ROOT_FACTOR;
        }
      }
    }
  }

  void learn(LocalDate date, double scheduledSecondsOfDay, double delaySeconds) {
    int day = (int) date.toEpochDay();
    int minute = minuteOf(scheduledSecondsOfDay);
    int row = Arrays.binarySearch(minutes, minute);
    if (row < 0) {
      row = -row - 1;
      insert(row, minute, day - SLOTS);
    }
    for (int passed = Math.max(latestDays[row] + 1, day - DAYS); passed <= day; passed++) {
      slots[row * SLOTS + Math.floorMod(passed, SLOTS)] = UNKNOWN;
    }
    latestDays[row] = Math.max(latestDays[row], day);
    if (day >= latestDays[row] - DAYS) {
      double root = Math.copySign(Math.sqrt(ROOT_FACTOR * Math.abs(delaySeconds)), delaySeconds);
      slots[row * SLOTS + Math.floorMod(day, SLOTS)] =
          (byte) Math.clamp(Math.round(root), -Byte.MAX_VALUE, Byte.MAX_VALUE);
    }
  }

  private void insert(int row, int minute, int latestDay) {
    int later = minutes.length - row;
    minutes = Arrays.copyOf(minutes, minutes.length + 1);
    latestDays = Arrays.copyOf(latestDays, minutes.length);
    slots = Arrays.copyOf(slots, minutes.length * SLOTS);
    System.arraycopy(minutes, row, minutes, row + 1, later);
    System.arraycopy(latestDays, row, latestDays, row + 1, later);
    System.arraycopy(slots, row * SLOTS, slots, (row + 1) * SLOTS, later * SLOTS);
    minutes[row] = minute;
    latestDays[row] = latestDay;
  }

  private static int minuteOf(double secondsOfDay) {
    return (int) Math.floor(secondsOfDay / 60);
  }
}
