package org.otparrivals.history;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;

/**
 * Packs observations into a block of bytes that stands alone, for the database and for sorting on
 * disk. Ids, trips and journeys are spelled out once and numbered after that. {@link BlockReader}
 * mirrors it; changing either changes the database's version.
 */
final class BlockWriter {
  static final int POSITION = 0;
  static final int STOP_REPORT = 1;
  static final int UPDATE = 2;
  static final int VISIT = 3;

  /** Takes the place of {@link #UPDATE}, which only format 1 wrote. */
  static final int FULL_UPDATE = 4;

  /** Takes the place of {@link #VISIT} for one that is inferred. */
  static final int INFERRED_VISIT = 5;

  /** Takes the place of {@link #STOP_REPORT} for one that is inferred. */
  static final int INFERRED_STOP_REPORT = 6;

  /** In place of a trip's number: it is new, has a direction, and follows. */
  static final int NEW_WITH_DIRECTION = 0;

  /** In place of a value's number: there is none, or it is new and follows. */
  static final int NONE = 0;

  static final int NEW = 1;
  static final int FIRST_NUMBER = 2;

  /** How a time is written: not at all, as whole seconds from the observation's, or in full. */
  static final int UNKNOWN = 0;

  static final int WHOLE = 1;
  static final int EXACT = 2;

  private final CodedOutputStream out;
  private final Map<Object, Integer> numbers = new HashMap<>();
  private long time;

  private BlockWriter(CodedOutputStream out) {
    this.out = out;
  }

  static byte[] pack(List<? extends Observation> observations) {
    var bytes = new ByteArrayOutputStream(40 * observations.size());
    var writer = new BlockWriter(CodedOutputStream.newInstance(bytes));
    try {
      for (Observation observation : observations) {
        writer.write(observation);
      }
      writer.out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void write(Observation observation) throws IOException {
    out.writeSInt64NoTag(observation.time() - time);
    time = observation.time();
    switch (observation) {
      case PositionReport report -> {
        begin(POSITION, report.trip(), report.vehicleId());
        out.writeDoubleNoTag(report.latitude());
        out.writeDoubleNoTag(report.longitude());
        number(report.headingDegrees(), 0);
      }
      case StopReport report -> {
        begin(
            report.inferred() ? INFERRED_STOP_REPORT : STOP_REPORT,
            report.trip(),
            report.vehicleId());
        stop(report.stop());
        out.writeUInt32NoTag(report.event().ordinal());
      }
      case AgencyUpdate update -> update(update);
      case StopVisit visit -> visit(visit);
    }
  }

  private void update(AgencyUpdate update) throws IOException {
    begin(FULL_UPDATE, update.trip(), update.vehicleId());
    out.writeUInt32NoTag(update.relationship().ordinal());
    out.writeUInt32NoTag(update.calls().size());
    for (AgencyUpdate.Call call : update.calls()) {
      stop(call.stop());
      out.writeBoolNoTag(call.skipped());
      number(call.arrival().time(), time);
      number(call.arrival().delaySeconds(), 0);
      number(call.departure().time(), time);
      number(call.departure().delaySeconds(), 0);
      out.writeBoolNoTag(call.noData());
      text(call.assignedStopId());
    }
    out.writeSInt64NoTag(update.measuredAt() - time);
    out.writeBoolNoTag(update.withdrawn());
  }

  private void visit(StopVisit visit) throws IOException {
    out.writeUInt32NoTag(visit.inferred() ? INFERRED_VISIT : VISIT);
    StopVisit.Journey journey = visit.journey();
    if (introduces(journey, NEW)) {
      out.writeSInt64NoTag(journey.serviceDate().toEpochDay());
      text(journey.tripId());
      out.writeSInt32NoTag(journey.startSeconds());
      text(journey.routeId());
      text(journey.vehicleId());
    }
    out.writeSInt32NoTag(visit.stopSequence());
    text(visit.stopId());
    out.writeSInt64NoTag(visit.scheduledArrival() - time);
    out.writeSInt64NoTag(visit.scheduledDeparture() - time);
    number(visit.arrival(), time);
    number(visit.departure(), time);
    StopVisit.Approach approach = visit.approach();
    text(approach == null ? null : approach.stopId());
    if (approach != null) {
      out.writeSInt64NoTag(approach.scheduledDeparture() - time);
      number(approach.departure(), time);
    }
  }

  private void begin(int kind, TripReference trip, String vehicleId) throws IOException {
    out.writeUInt32NoTag(kind);
    boolean directed = trip.directionId() != TripReference.NO_DIRECTION;
    if (introduces(trip, directed ? NEW_WITH_DIRECTION : NEW)) {
      text(trip.tripId());
      text(trip.routeId());
      LocalDate date = trip.serviceDate();
      number(date == null ? Double.NaN : (double) date.toEpochDay(), 0);
      out.writeSInt32NoTag(trip.startSeconds());
      if (directed) {
        out.writeSInt32NoTag(trip.directionId());
      }
    }
    text(vehicleId);
  }

  private void stop(StopReference stop) throws IOException {
    out.writeSInt32NoTag(stop.sequence());
    text(stop.stopId());
  }

  private void text(@Nullable String text) throws IOException {
    if (text == null) {
      out.writeUInt32NoTag(NONE);
    } else if (introduces(text, NEW)) {
      out.writeStringNoTag(text);
    }
  }

  /** Writes the value's number, or gives it one and returns true: it must then be spelled out. */
  private boolean introduces(Object value, int markOfNew) throws IOException {
    Integer number = numbers.putIfAbsent(value, FIRST_NUMBER + numbers.size());
    out.writeUInt32NoTag(number == null ? markOfNew : number);
    return number == null;
  }

  private void number(double value, long base) throws IOException {
    if (Double.isNaN(value)) {
      out.writeUInt32NoTag(UNKNOWN);
    } else if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      out.writeUInt32NoTag(WHOLE);
      out.writeSInt64NoTag((long) value - base);
    } else {
      out.writeUInt32NoTag(EXACT);
      out.writeDoubleNoTag(value);
    }
  }
}
