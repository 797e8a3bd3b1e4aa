package org.otparrivals.hours;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects link times by link, service day and hour. It takes about 100 bytes a link and day. */
public final class LinkHours {
  public static final int HOURS = 24;

  /** A cell is one int: the sum of the seconds above, the number of vehicles below. */
  private static final int COUNT_BITS = 9;

  private static final int MOST_VEHICLES = (1 << COUNT_BITS) - 1;
  private static final int MOST_SECONDS = Integer.MAX_VALUE >> COUNT_BITS;

  private final NavigableMap<String, List<int @Nullable []>> rowsByLink = new TreeMap<>();

  /** Rows are in the order in which their days turned up. */
  private final NavigableMap<LocalDate, Integer> rowOfDay = new TreeMap<>();

  /** {@code secondsOfDay} is when the link was entered; hours past 24 stay with their day. */
  public void add(String link, LocalDate serviceDate, double secondsOfDay, double seconds) {
    if (!(seconds >= 0 && seconds < MOST_SECONDS)) {
      return;
    }
    int dayCount = rowOfDay.size();
    int row = rowOfDay.computeIfAbsent(serviceDate, _ -> dayCount);
    List<int @Nullable []> rows = rowsByLink.computeIfAbsent(link, _ -> new ArrayList<>());
    while (rows.size() <= row) {
      rows.add(null);
    }
    int[] cells = rows.get(row);
    if (cells == null) {
      cells = new int[HOURS];
      rows.set(row, cells);
    }
    int hour = Math.floorMod((int) Math.floor(secondsOfDay / 3600), HOURS);
    int rounded = (int) Math.rint(seconds);
    if (count(cells[hour]) < MOST_VEHICLES && sum(cells[hour]) + rounded < MOST_SECONDS) {
      cells[hour] += (rounded << COUNT_BITS) + 1;
    }
  }

  /** The service days on which any link saw a vehicle, in order: the rows of every matrix. */
  public List<LocalDate> listDays() {
    return List.copyOf(rowOfDay.keySet());
  }

  /** A view of the service days before a date, for reading only. */
  public LinkHours before(LocalDate date) {
    LinkHours earlier = new LinkHours();
    earlier.rowOfDay.putAll(rowOfDay.headMap(date));
    earlier.rowsByLink.putAll(rowsByLink);
    earlier.rowsByLink.keySet().removeIf(link -> earlier.matrix(link).coverage() == 0);
    return earlier;
  }

  public List<String> listLinks() {
    return List.copyOf(rowsByLink.keySet());
  }

  public LinkMatrix matrix(String link) {
    List<int @Nullable []> rows = rowsByLink.getOrDefault(link, List.of());
    int[] none = new int[HOURS];
    return new LinkMatrix(
        rowOfDay.values().stream()
            .map(row -> row < rows.size() ? Objects.requireNonNullElse(rows.get(row), none) : none)
            .toArray(int[][]::new));
  }

  static int count(int cell) {
    return cell & MOST_VEHICLES;
  }

  static int sum(int cell) {
    return cell >> COUNT_BITS;
  }
}
