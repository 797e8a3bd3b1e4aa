package org.otparrivals.gtfs;

import com.google.common.primitives.ImmutableIntArray;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onebusaway.gtfs.model.StopTime;

/** One trip's rows of {@code stop_times.txt}, gathered in any order. */
final class Calls {
  static final int NO_TIME = -1;
  private static final int NUMBERS_IN_ROW = 4;

  /** A row; the stop is null where a flexible service names an area instead. */
  record Call(
      @Nullable String stopId, int sequence, int arrival, int departure, boolean timepoint) {
    boolean isTimed() {
      return arrival != NO_TIME;
    }
  }

  private final List<@Nullable String> stopIds = new ArrayList<>();
  private final ImmutableIntArray.Builder numbers = ImmutableIntArray.builder();

  void add(StopTime call) {
    int arrival = call.isArrivalTimeSet() ? call.getArrivalTime() : NO_TIME;
    int departure = call.isDepartureTimeSet() ? call.getDepartureTime() : arrival;
    stopIds.add(call.getStop() == null ? null : call.getStop().getId().getId());
    numbers
        .add(call.getStopSequence())
        .add(arrival == NO_TIME ? departure : arrival)
        .add(departure)
        .add(!call.isTimepointSet() || call.getTimepoint() == 1 ? 1 : 0);
  }

  /** In the order of their sequence; a row that is repeated counts once. */
  List<Call> list() {
    ImmutableIntArray rows = numbers.build();
    return IntStream.range(0, stopIds.size())
        .mapToObj(i -> call(stopIds.get(i), rows.subArray(NUMBERS_IN_ROW * i, rows.length())))
        .sorted(Comparator.comparingInt(Call::sequence))
        .distinct()
        .toList();
  }

  private static Call call(@Nullable String stopId, ImmutableIntArray row) {
    return new Call(stopId, row.get(0), row.get(1), row.get(2), row.get(3) == 1);
  }
}
