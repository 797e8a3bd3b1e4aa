package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.util.List;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;

/**
 * Turns one GTFS-Realtime message into observations. {@link FeedStream} reads a series of them.
 * Thread-safe.
 */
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
    return read(FeedBody.parse(body), receivedAt).content();
  }

  /** Reads a saved message as at its own timestamp; {@code savedAt} stands in if it has none. */
  public Content decodeRecorded(byte[] body, long savedAt) {
    FeedMessage message = RecordedHeader.mend(FeedBody.parse(body), savedAt);
    return read(message, findReceipt(message, savedAt)).content();
  }

  /** Entities may be a little newer than their header. */
  static long findReceipt(FeedMessage message, long savedAt) {
    long stamped = FeedTimes.toSeconds(message.getHeader().getTimestamp());
    return stamped == FeedTimes.ABSENT ? savedAt : stamped + FeedTimes.SKEW_SECONDS;
  }

  EntityReader read(FeedMessage message, long receivedAt) {
    long stamped = FeedTimes.toSeconds(message.getHeader().getTimestamp());
    long timestamp = stamped == FeedTimes.ABSENT ? receivedAt : Math.min(stamped, receivedAt);
    var reader = new EntityReader(timestamp, receivedAt, drops);
    for (FeedEntity entity : message.getEntityList()) {
      reader.read(entity);
    }
    return reader;
  }
}
