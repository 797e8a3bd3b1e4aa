package org.otparrivals.hours;

import java.util.Arrays;

/** One link's mean time on each day (row) and hour (column): the thesis's M. */
public final class LinkMatrix {
  /** How alike the vehicles of one hour are; ten of them tell less than ten separate hours. */
  private static final double CORRELATION = 0.2;

  private final int[][] cells;

  LinkMatrix(int[][] cells) {
    this.cells = cells;
  }

  public int dayCount() {
    return cells.length;
  }

  public int vehicles(int day, int hour) {
    return LinkHours.count(cells[day][hour]);
  }

  /** NaN where no vehicle was seen. */
  public double meanSeconds(int day, int hour) {
    return LinkHours.sum(cells[day][hour]) / (double) vehicles(day, hour);
  }

  /** What a cell is worth, in independent vehicles. */
  public double weight(int day, int hour) {
    int vehicles = vehicles(day, hour);
    return vehicles / (1 + CORRELATION * (vehicles - 1));
  }

  /** The share of cells that saw a vehicle (equation 2). */
  public double coverage() {
    long seen = Arrays.stream(cells).flatMapToInt(Arrays::stream).filter(cell -> cell != 0).count();
    return seen / (double) (cells.length * LinkHours.HOURS);
  }
}
