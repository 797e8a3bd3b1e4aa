package org.otparrivals.history;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.observation.TripRelationship;

/** Unpacks a block of {@link BlockWriter}, one observation at a time. */
final class BlockReader {
  private static final StopReport.Event[] EVENTS = StopReport.Event.values();
  private static final TripRelationship[] RELATIONSHIPS = TripRelationship.values();

  private final CodedInputStream in;
  private final List<@Nullable Object> numbered = new ArrayList<>();
  private long time;

  BlockReader(byte[] block) {
    in = CodedInputStream.newInstance(block);
  }

  /** Null after the last. Throws if the block is damaged. */
  @Nullable Observation next() throws IOException {
    try {
      return in.isAtEnd() ? null : read();
    } catch (DateTimeException e) {
      throw damaged();
    }
  }

  private Observation read() throws IOException {
    time += in.readSInt64();
    return switch (in.readUInt32()) {
      case BlockWriter.POSITION ->
          new PositionReport(time, trip(), text(), in.readDouble(), in.readDouble(), number(0));
      case BlockWriter.STOP_REPORT -> stopReport(false);
      case BlockWriter.INFERRED_STOP_REPORT -> stopReport(true);
      case BlockWriter.UPDATE ->
          new AgencyUpdate(
              time, trip(), text(), in.readBool(), calls(false), time + in.readSInt64());
      case BlockWriter.FULL_UPDATE ->
          new AgencyUpdate(
              time,
              trip(),
              text(),
              oneOf(RELATIONSHIPS),
              calls(true),
              time + in.readSInt64(),
              in.readBool());
      case BlockWriter.VISIT -> visit(false);
      case BlockWriter.INFERRED_VISIT -> visit(true);
      default -> throw new IOException("an unknown kind of observation");
    };
  }

  private List<AgencyUpdate.Call> calls(boolean full) throws IOException {
    List<AgencyUpdate.Call> calls = new ArrayList<>();
    for (int left = in.readUInt32(); left > 0; left--) {
      calls.add(
          new AgencyUpdate.Call(
              stop(),
              in.readBool(),
              event(),
              event(),
              full && in.readBool(),
              full ? findText() : null));
    }
    return calls;
  }

  private EventTime event() throws IOException {
    return new EventTime(number(time), number(0));
  }

  private StopReport stopReport(boolean inferred) throws IOException {
    return new StopReport(time, trip(), text(), stop(), oneOf(EVENTS), inferred);
  }

  private StopVisit visit(boolean inferred) throws IOException {
    return new StopVisit(
        time,
        journey(),
        in.readSInt32(),
        text(),
        time + in.readSInt64(),
        time + in.readSInt64(),
        number(time),
        number(time),
        approach(),
        inferred);
  }

  private StopVisit.@Nullable Approach approach() throws IOException {
    String stopId = findText();
    return stopId == null
        ? null
        : new StopVisit.Approach(stopId, time + in.readSInt64(), number(time));
  }

  private StopVisit.Journey journey() throws IOException {
    int number = in.readUInt32();
    if (number != BlockWriter.NEW) {
      return known(number, StopVisit.Journey.class);
    }
    int slot = reserve();
    var journey =
        new StopVisit.Journey(
            LocalDate.ofEpochDay(in.readSInt64()), text(), in.readSInt32(), text(), text());
    numbered.set(slot, journey);
    return journey;
  }

  private TripReference trip() throws IOException {
    int number = in.readUInt32();
    boolean directed = number == BlockWriter.NEW_WITH_DIRECTION;
    if (number != BlockWriter.NEW && !directed) {
      return known(number, TripReference.class);
    }
    int slot = reserve();
    var trip =
        new TripReference(
            findText(),
            findText(),
            date(),
            in.readSInt32(),
            directed ? in.readSInt32() : TripReference.NO_DIRECTION);
    numbered.set(slot, trip);
    return trip;
  }

  private @Nullable LocalDate date() throws IOException {
    double day = number(0);
    return Double.isNaN(day) ? null : LocalDate.ofEpochDay((long) day);
  }

  private StopReference stop() throws IOException {
    return new StopReference(in.readSInt32(), findText());
  }

  private String text() throws IOException {
    String text = findText();
    if (text == null) {
      throw damaged();
    }
    return text;
  }

  private @Nullable String findText() throws IOException {
    int number = in.readUInt32();
    if (number != BlockWriter.NEW) {
      return number == BlockWriter.NONE ? null : known(number, String.class);
    }
    String text = in.readString();
    numbered.add(text);
    return text;
  }

  private <T> T known(int number, Class<T> type) throws IOException {
    int index = number - BlockWriter.FIRST_NUMBER;
    Object value = index >= 0 && index < numbered.size() ? numbered.get(index) : null;
    if (value == null || !type.isInstance(value)) {
      throw damaged();
    }
    return type.cast(value);
  }

  private <T> T oneOf(T[] values) throws IOException {
    int index = in.readUInt32();
    if (index < 0 || index >= values.length) {
      throw damaged();
    }
    return values[index];
  }

  private static IOException damaged() {
    return new IOException("a block of reports is damaged");
  }

  /** A value is numbered before the ids inside it. */
  private int reserve() {
    numbered.add(null);
    return numbered.size() - 1;
  }

  private double number(long base) throws IOException {
    return switch (in.readUInt32()) {
      case BlockWriter.UNKNOWN -> Double.NaN;
      case BlockWriter.WHOLE -> (double) (base + in.readSInt64());
      default -> in.readDouble();
    };
  }
}
