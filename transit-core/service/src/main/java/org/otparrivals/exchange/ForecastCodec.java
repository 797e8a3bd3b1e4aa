package org.otparrivals.exchange;

import com.google.common.base.Ascii;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.polling.FetchException;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.DelayTable;

/**
 * The bytes between a server and its followers. Nothing is rounded, so both give the same risks.
 */
public final class ForecastCodec {
  private static final int FORMAT = 1;

  /** "OTPF" and "OTPD". */
  private static final int FORECAST_MARK = 0x4F545046;

  private static final int DELAYS_MARK = 0x4F545044;

  private interface Writing {
    void to(DataOutputStream out) throws IOException;
  }

  private interface Reading<T> {
    T from(DataInputStream in) throws IOException;
  }

  private ForecastCodec() {}

  public static byte[] encode(SharedForecast shared) {
    return write(
        FORECAST_MARK,
        out -> {
          out.writeLong(shared.forecast().issuedAt());
          out.writeLong(shared.freshAt());
          out.writeInt(shared.routeIds().size());
          for (String routeId : shared.routeIds()) {
            out.writeUTF(routeId);
          }
          out.writeInt(shared.forecast().listTrips().size());
          for (TripForecast trip : shared.forecast().listTrips()) {
            writeTrip(trip, out);
          }
          out.writeInt(shared.forecast().listCancelled().size());
          for (TripRun run : shared.forecast().listCancelled()) {
            writeRun(run, out);
          }
          writeDetails(shared.forecast(), out);
        });
  }

  /**
   * Trips that the follower's timetable lacks, or has with other stops, are counted and left out.
   */
  public static SharedForecast decode(byte[] body, Timetable timetable, DropCounts drops)
      throws FetchException {
    return read(
        body,
        FORECAST_MARK,
        in -> {
          long issuedAt = in.readLong();
          long freshAt = in.readLong();
          Set<String> routeIds = new HashSet<>();
          for (int left = in.readInt(); left > 0; left--) {
            routeIds.add(in.readUTF());
          }
          List<Optional<TripForecast>> trips = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            trips.add(readTrip(in, readRun(in, timetable, drops)));
          }
          Map<TripRun, TripFacts> facts = new HashMap<>();
          for (int left = in.readInt(); left > 0; left--) {
            readRun(in, timetable, drops).ifPresent(run -> facts.put(run, TripFacts.CANCELED));
          }
          if (in.available() > 0) {
            for (int i = 0; i < trips.size(); i++) {
              trips.set(i, readDetails(in, trips.get(i)));
            }
            for (int left = in.readInt(); left > 0; left--) {
              Optional<TripRun> run = readRun(in, timetable, new DropCounts());
              TripFacts read = readFacts(in);
              run.ifPresent(known -> facts.put(known, read));
            }
          }
          List<TripForecast> known = trips.stream().flatMap(Optional::stream).toList();
          return new SharedForecast(new Forecast(issuedAt, known, facts), freshAt, routeIds);
        });
  }

  public static byte[] encodeDelays(DelayTable delays) {
    return write(DELAYS_MARK, delays::write);
  }

  public static DelayTable decodeDelays(byte[] body) throws FetchException {
    return read(body, DELAYS_MARK, DelayTable::read);
  }

  private static void writeTrip(TripForecast trip, DataOutputStream out) throws IOException {
    writeRun(trip.run(), out);
    out.writeLong(trip.issuedAt());
    TripForecast.Vehicle vehicle = trip.vehicle();
    out.writeBoolean(vehicle != null);
    if (vehicle != null) {
      out.writeUTF(Ascii.truncate(vehicle.id(), 1000, ""));
      out.writeLong(vehicle.placedAt());
      out.writeDouble(vehicle.meters());
      out.writeDouble(vehicle.delaySeconds());
    }
    writeFloats(trip.past(), out);
    writeFloats(trip.ahead().seconds(), out);
    writeBytes(trip.skipped().toByteArray(), out);
  }

  private static Optional<TripForecast> readTrip(DataInputStream in, Optional<TripRun> run)
      throws IOException {
    long issuedAt = in.readLong();
    TripForecast.Vehicle vehicle =
        in.readBoolean()
            ? new TripForecast.Vehicle(
                in.readUTF(), in.readLong(), in.readDouble(), in.readDouble())
            : null;
    float[] past = readFloats(in);
    QuantileTable ahead = new QuantileTable(past.length, readFloats(in));
    BitSet skipped = BitSet.valueOf(readBytes(in));
    if (!ahead.isFinite() || (run.isPresent() && ahead.endEvent() != 2 * run.get().stopCount())) {
      throw new IOException("times that do not fit their trip");
    }
    return run.map(known -> new TripForecast(known, issuedAt, vehicle, past, ahead, skipped));
  }

  /** These come last, so that a server and a follower of different releases still work together. */
  private static void writeDetails(Forecast forecast, DataOutputStream out) throws IOException {
    for (TripForecast trip : forecast.listTrips()) {
      out.writeLong(trip.measuredAt());
      out.writeDouble(trip.quantile());
      QuantileTable unheld = trip.unheld();
      writeFloats(unheld == null ? new float[0] : unheld.seconds(), out);
    }
    out.writeInt(forecast.facts().size());
    for (Map.Entry<TripRun, TripFacts> each : forecast.facts().entrySet()) {
      writeRun(each.getKey(), out);
      TripFacts facts = each.getValue();
      out.writeByte(facts.relationship().ordinal());
      out.writeInt(facts.skippedStops().size());
      for (int stop : facts.skippedStops()) {
        out.writeInt(stop);
      }
      out.writeInt(facts.assignedStopIds().size());
      for (Map.Entry<Integer, String> assigned : facts.assignedStopIds().entrySet()) {
        out.writeInt(assigned.getKey());
        out.writeUTF(Ascii.truncate(assigned.getValue(), 1000, ""));
      }
    }
  }

  private static Optional<TripForecast> readDetails(
      DataInputStream in, Optional<TripForecast> known) throws IOException {
    long measuredAt = in.readLong();
    double quantile = in.readDouble();
    float[] seconds = readFloats(in);
    if (known.isEmpty()) {
      return known;
    }
    TripForecast trip = known.get();
    QuantileTable unheld = new QuantileTable(trip.ahead().firstEvent(), seconds);
    if (!(quantile > 0 && quantile < 1)
        || !unheld.isFinite()
        || (seconds.length > 0 && unheld.endEvent() != trip.ahead().endEvent())) {
      throw new IOException("times that do not fit their trip");
    }
    return Optional.of(
        new TripForecast(
            trip.run(),
            trip.issuedAt(),
            trip.vehicle(),
            trip.past(),
            trip.ahead(),
            trip.skipped(),
            measuredAt,
            quantile,
            seconds.length == 0 ? null : unheld));
  }

  private static TripFacts readFacts(DataInputStream in) throws IOException {
    int relationship = in.readUnsignedByte();
    if (relationship >= TripRelationship.values().length) {
      throw new IOException("an unknown relationship");
    }
    Set<Integer> skipped = new HashSet<>();
    for (int left = in.readInt(); left > 0; left--) {
      skipped.add(in.readInt());
    }
    Map<Integer, String> assigned = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      assigned.put(in.readInt(), in.readUTF());
    }
    return new TripFacts(TripRelationship.values()[relationship], skipped, assigned);
  }

  private static void writeRun(TripRun run, DataOutputStream out) throws IOException {
    out.writeUTF(run.trip().id());
    out.writeInt(SharedRuns.hashStops(run.trip()));
    out.writeLong(run.serviceDate().toEpochDay());
    out.writeInt(run.startSeconds());
  }

  private static Optional<TripRun> readRun(
      DataInputStream in, Timetable timetable, DropCounts drops) throws IOException {
    String tripId = in.readUTF();
    int stops = in.readInt();
    LocalDate date = LocalDate.ofEpochDay(in.readLong());
    int startSeconds = in.readInt();
    return SharedRuns.find(timetable, tripId, stops, date, startSeconds, drops);
  }

  private static void writeFloats(float[] values, DataOutputStream out) throws IOException {
    byte[] bytes = new byte[Float.BYTES * values.length];
    ByteBuffer.wrap(bytes).asFloatBuffer().put(values);
    writeBytes(bytes, out);
  }

  private static float[] readFloats(DataInputStream in) throws IOException {
    byte[] bytes = readBytes(in);
    float[] values = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).asFloatBuffer().get(values);
    return values;
  }

  private static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] readBytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > in.available()) {
      throw new IOException("a length past the end");
    }
    return in.readNBytes(length);
  }

  private static byte[] write(int mark, Writing content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(mark);
      out.writeInt(FORMAT);
      content.to(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static <T> T read(byte[] body, int mark, Reading<T> content) throws FetchException {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(body))) {
      if (in.readInt() != mark) {
        throw new FetchException("not a forecast", "is this the address of arrivals serve?");
      }
      int format = in.readInt();
      if (format != FORMAT) {
        throw new FetchException(
            "other format",
            "the server writes format %d and this release reads %d".formatted(format, FORMAT));
      }
      return content.from(in);
    } catch (IOException | DateTimeException e) {
      throw new FetchException("not a forecast", "the body is cut off or damaged");
    }
  }
}
