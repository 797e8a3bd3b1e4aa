package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.util.List;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;

/** Turns GTFS-Realtime VehiclePositions and TripUpdates into observations. Thread-safe. */
public final class FeedDecoder {
  /** The largest message, once unpacked. */
  public static final int MOST_BYTES = 256 << 20;

  /**
   * What one message said.
   *
   * @param timestamp the header's, or the time of receipt if it has none or lies ahead of that
   * @param observations in time order, none later than the time of receipt
   */
  public record Content(long timestamp, int entities, List<Observation> observations) {}

  private final DropCounts drops;

  public FeedDecoder(DropCounts drops) {
    this.drops = drops;
  }

  /**
   * Reads a message, plain or gzip. Entities that cannot be used are counted and left out.
   *
   * @throws BadFeedException if the body as a whole is not a message
   */
  public Content decode(byte[] body, long receivedAt) {
    return decode(FeedBody.parse(body), receivedAt);
  }

  /** Reads a saved message as at its own timestamp; {@code savedAt} stands in if it has none. */
  public Content decodeRecorded(byte[] body, long savedAt) {
    FeedMessage message = FeedBody.parse(body);
    long stamped = FeedTimes.toSeconds(message.getHeader().getTimestamp());
    // Entities may be a little newer than their header.
    return decode(
        message, stamped == FeedTimes.ABSENT ? savedAt : stamped + FeedTimes.SKEW_SECONDS);
  }

  private Content decode(FeedMessage message, long receivedAt) {
    long stamped = FeedTimes.toSeconds(message.getHeader().getTimestamp());
    long timestamp = stamped == FeedTimes.ABSENT ? receivedAt : Math.min(stamped, receivedAt);
    var reader = new EntityReader(timestamp, receivedAt, drops);
    for (FeedEntity entity : message.getEntityList()) {
      reader.read(entity);
    }
    return new Content(timestamp, message.getEntityCount(), reader.listInTimeOrder());
  }
}
