package org.otparrivals.transfer;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;

/**
 * How late each route has been at each stop, by kind of day and time of day. It stands in for a
 * forecast beyond the live horizon. Immutable, so requests read it without waiting.
 */
public final class DelayTable {
  public static final DelayTable EMPTY = new DelayTable(Map.of(), Set.of());

  /** Fewer visits than this are no basis for a probability. */
  static final int LEAST_VISITS = 12;

  /** The hours of the service day at which the periods after the first begin. */
  private static final int[] PERIOD_STARTS = {6, 9, 15, 19};

  private static final int PERIODS = PERIOD_STARTS.length + 1;
  static final int SLOTS = 2 * PERIODS;

  /** Named by the link that leads to it, which tells directions apart and outlives trip ids. */
  record Call(String routeId, String previousStopId, String stopId) {}

  /** For each slot, pairs of arrival delay and departure delay in seconds. */
  private final Map<Call, short[][]> delays;

  private final Set<LocalDate> holidays;

  DelayTable(Map<Call, short[][]> delays, Set<LocalDate> holidays) {
    this.delays = delays;
    this.holidays = holidays;
  }

  /** When an event, numbered as in {@link Events}, would happen on a day like those recorded. */
  public Optional<Distribution> find(TripRun run, int event) {
    int stop = Events.stopOf(event);
    List<Stop> stops = run.pattern().stops();
    short[][] slots =
        delays.get(
            new Call(
                run.pattern().route().id(),
                stop == 0 ? "" : stops.get(stop - 1).id(),
                stops.get(stop).id()));
    if (slots == null) {
      return Optional.empty();
    }
    boolean restDay =
        holidays.contains(run.serviceDate())
            || DayType.normal(run.serviceDate().getDayOfWeek()).isWeekend();
    int slot = slotOf(restDay, run.scheduledArrival(stop) - run.dayStart());
    int[] seen = sortedDelays(slots, slot, slot + 1, event);
    if (seen.length < LEAST_VISITS) {
      int first = slot / PERIODS * PERIODS;
      seen = sortedDelays(slots, first, first + PERIODS, event);
    }
    return seen.length < LEAST_VISITS
        ? Optional.empty()
        : Optional.of(around(Events.scheduled(run, event), seen));
  }

  /** For a planner that follows another server. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(holidays.size());
    for (LocalDate holiday : holidays) {
      out.writeLong(holiday.toEpochDay());
    }
    out.writeInt(delays.size());
    for (Map.Entry<Call, short[][]> entry : delays.entrySet()) {
      out.writeUTF(entry.getKey().routeId());
      out.writeUTF(entry.getKey().previousStopId());
      out.writeUTF(entry.getKey().stopId());
      for (short[] slot : entry.getValue()) {
        out.writeByte(slot.length / 2);
        for (short delay : slot) {
          out.writeShort(delay);
        }
      }
    }
  }

  public static DelayTable read(DataInput in) throws IOException {
    Set<LocalDate> holidays = new HashSet<>();
    for (int left = in.readInt(); left > 0; left--) {
      holidays.add(LocalDate.ofEpochDay(in.readLong()));
    }
    Map<Call, short[][]> delays = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      short[][] slots = new short[SLOTS][];
      delays.put(new Call(in.readUTF(), in.readUTF(), in.readUTF()), slots);
      for (int slot = 0; slot < SLOTS; slot++) {
        slots[slot] = new short[2 * in.readUnsignedByte()];
        for (int i = 0; i < slots[slot].length; i++) {
          slots[slot][i] = in.readShort();
        }
      }
    }
    return new DelayTable(delays, holidays);
  }

  /** One table from those of servers that split a feed's routes between them. */
  public static DelayTable merge(Collection<DelayTable> tables) {
    Map<Call, short[][]> delays = new HashMap<>();
    Set<LocalDate> holidays = new HashSet<>();
    for (DelayTable table : tables) {
      table.delays.forEach(delays::putIfAbsent);
      holidays.addAll(table.holidays);
    }
    return new DelayTable(delays, holidays);
  }

  static int slotOf(boolean restDay, long secondsOfServiceDay) {
    int period = 0;
    while (period < PERIOD_STARTS.length && secondsOfServiceDay >= PERIOD_STARTS[period] * 3600L) {
      period++;
    }
    return (restDay ? PERIODS : 0) + period;
  }

  private static int[] sortedDelays(short[][] slots, int fromSlot, int toSlot, int event) {
    IntStream.Builder seen = IntStream.builder();
    for (int slot = fromSlot; slot < toSlot; slot++) {
      for (int i = Events.isArrival(event) ? 0 : 1; i < slots[slot].length; i += 2) {
        seen.add(slots[slot][i]);
      }
    }
    return seen.build().sorted().toArray();
  }

  /** The next visit falls below the kth of n with probability k / (n + 1). */
  private static Distribution around(long scheduled, int[] sorted) {
    double[] quantiles = new double[Distribution.LEVELS];
    for (int i = 0; i < quantiles.length; i++) {
      double place = Distribution.level(i) * (sorted.length + 1) - 1;
      int below = Math.clamp((int) place, 0, sorted.length - 2);
      quantiles[i] =
          scheduled + sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }
    return new Distribution(quantiles);
  }
}
