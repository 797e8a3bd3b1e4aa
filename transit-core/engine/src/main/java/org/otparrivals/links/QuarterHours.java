package org.otparrivals.links;

import org.jspecify.annotations.Nullable;

/** A link's mean time in each quarter of an hour of the last days. */
public final class QuarterHours {
  public static final int STEP_SECONDS = 900;

  private static final int STEPS_PER_PAGE = 96;

  /** Seconds plus one, so that 0 means no vehicle. A page holds 24 hours. */
  private final char[] @Nullable [] pages;

  private final int[] pageNumbers;
  private long latestStep;
  private int latestCount;
  private double latestSum;
  private long vehicles;

  /** Keeps today and {@code days - 1} whole days before it. */
  QuarterHours(int days) {
    pages = new char[days][];
    pageNumbers = new int[days];
  }

  /** The step that holds a moment. */
  public static long stepOf(double time) {
    return (long) Math.floor(time / STEP_SECONDS);
  }

  /** The mean over the vehicles that finished the link in a step, or NaN. */
  public double meanSeconds(long step) {
    int number = (int) Math.floorDiv(step, STEPS_PER_PAGE);
    int slot = Math.floorMod(number, pages.length);
    char[] page = pages[slot];
    int stored =
        page == null || pageNumbers[slot] != number ? 0 : page[Math.floorMod(step, STEPS_PER_PAGE)];
    return stored == 0 ? Double.NaN : stored - 1;
  }

  /** Stays the same for as long as no report changes a step before the present one. */
  public long vehiclesBefore(long presentStep) {
    return vehicles - (latestStep >= presentStep ? latestCount : 0);
  }

  /** The step nearest to a moment that saw a vehicle, at most an hour away; or -1. */
  public long findStepNear(double time) {
    long step = stepOf(time);
    for (int tried = 0; tried <= 8; tried++) {
      long candidate = step + (tried % 2 == 0 ? tried / 2 : -(tried + 1) / 2);
      if (!Double.isNaN(meanSeconds(candidate))) {
        return candidate;
      }
    }
    return -1;
  }

  /** The mean of the step that {@link #findStepNear} gives, or NaN. */
  public double secondsNear(double time) {
    return meanSeconds(findStepNear(time));
  }

  void add(double leftAt, double seconds) {
    long step = stepOf(leftAt);
    if (step < latestStep) {
      return;
    }
    if (step > latestStep) {
      latestStep = step;
      latestCount = 0;
      latestSum = 0;
    }
    latestSum += seconds;
    latestCount++;
    vehicles++;
    int number = (int) Math.floorDiv(step, STEPS_PER_PAGE);
    int slot = Math.floorMod(number, pages.length);
    char[] page = pages[slot];
    if (page == null || pageNumbers[slot] != number) {
      page = new char[STEPS_PER_PAGE];
      pages[slot] = page;
      pageNumbers[slot] = number;
    }
    page[Math.floorMod(step, STEPS_PER_PAGE)] =
        (char) Math.clamp(Math.round(latestSum / latestCount) + 1, 1, Character.MAX_VALUE);
  }
}
