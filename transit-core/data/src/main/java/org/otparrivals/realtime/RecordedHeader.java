package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.util.stream.LongStream;

/**
 * A saved message has no time of receipt, so its header stands in. Where the header's clock is
 * behind that of the vehicles, theirs is the better guess.
 */
final class RecordedHeader {
  /** No wrong time zone makes more of a difference. */
  private static final int LONGEST_LAG_SECONDS = 26 * 3600;

  private RecordedHeader() {}

  /**
   * The message with its header put forward, if most of its current entities are ahead of it,
   * though not of the file's own time.
   */
  static FeedMessage mend(FeedMessage message, long savedAt) {
    long stamped = FeedTimes.toSeconds(message.getHeader().getTimestamp());
    long[] times =
        message.getEntityList().stream()
            .flatMapToLong(
                entity ->
                    LongStream.of(
                        entity.getVehicle().getTimestamp(), entity.getTripUpdate().getTimestamp()))
            .map(FeedTimes::toSeconds)
            .filter(time -> time >= stamped - FeedTimes.SKEW_SECONDS)
            .sorted()
            .toArray();
    if (stamped == FeedTimes.ABSENT || times.length == 0) {
      return message;
    }
    long median = times[(times.length - 1) / 2];
    long newest =
        LongStream.of(times)
            .filter(time -> time <= median + FeedTimes.SKEW_SECONDS)
            .max()
            .orElse(median);
    boolean behind =
        median > stamped
            && newest > stamped + FeedTimes.SKEW_SECONDS
            && newest <= savedAt + FeedTimes.SKEW_SECONDS
            && median - stamped <= LONGEST_LAG_SECONDS;
    if (!behind) {
      return message;
    }
    FeedMessage.Builder mended = message.toBuilder();
    mended.getHeaderBuilder().setTimestamp(newest);
    return mended.buildPartial();
  }
}
