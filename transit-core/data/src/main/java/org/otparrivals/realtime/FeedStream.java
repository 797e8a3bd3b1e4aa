package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.otparrivals.observation.AgencyUpdate;
import org.otparrivals.observation.DropCounts;

/**
 * Reads one feed's messages in turn, and withdraws each update that the feed takes back: a full
 * dataset by leaving it out, a differential one by deleting it. Use it from one thread.
 */
public final class FeedStream {
  /** A differential feed need never delete an update, so very old ones are forgotten. */
  private static final int FORGET_SECONDS = 7 * 86_400;

  private static final int SWEEP_SECONDS = 3600;

  /** Producers reuse entity ids, so a deletion means only what the id last stood for. */
  private record Standing(AgencyUpdate update, String entityId, long message) {}

  private final FeedDecoder decoder;

  /**
   * The updates in force. The key is an update's withdrawal at time 0, which holds just the fields
   * that identify it.
   */
  private final Map<AgencyUpdate, Standing> standing = new LinkedHashMap<>();

  private final Map<String, Long> lastMessageOfEntity = new HashMap<>();
  private long messages;
  private long lastHeaderTime;
  private long sweptAt;
  private boolean onlyUpdates;

  public FeedStream(DropCounts drops) {
    decoder = new FeedDecoder(drops);
  }

  /** Takes over the updates that stood before a restart, as if this stream had read them. */
  public void inherit(List<AgencyUpdate> updates) {
    updates.forEach(update -> remember("", update));
  }

  /** Whether some update stands for as long as this feed is served. */
  public boolean hasStandingUpdates() {
    return !standing.isEmpty();
  }

  /** As {@link FeedDecoder#decode}, with the withdrawals among the observations. */
  public FeedDecoder.Content read(byte[] body, long receivedAt) {
    return read(FeedBody.parse(body), receivedAt, false);
  }

  /** As {@link FeedDecoder#decodeRecorded}, with the withdrawals among the observations. */
  public FeedDecoder.Content readRecorded(byte[] body, long savedAt) {
    FeedMessage message = RecordedHeader.mend(FeedBody.parse(body), savedAt);
    return read(message, FeedDecoder.findReceipt(message, savedAt), true);
  }

  /** As {@link #read}, where the positions' and the updates' messages may come in turns. */
  public FeedDecoder.Content readMixed(byte[] body, long receivedAt) {
    return read(FeedBody.parse(body), receivedAt, true);
  }

  private FeedDecoder.Content read(FeedMessage message, long receivedAt, boolean mixed) {
    EntityReader reader = decoder.read(message, receivedAt);
    boolean hasUpdates = !reader.listUpdates().isEmpty();
    // A folder or a topic may hold the positions' and the updates' messages in turns.
    if (mixed && onlyUpdates && !hasUpdates && reader.hasVehicles()) {
      return reader.content();
    }
    onlyUpdates = hasUpdates && !reader.hasVehicles();
    messages++;
    boolean full = message.getHeader().getIncrementality() == Incrementality.FULL_DATASET;
    // A cache that lags must not take back what a newer message said.
    boolean replaces = full && reader.headerTime() >= lastHeaderTime;
    lastHeaderTime = reader.headerTime();
    reader.listUpdates().forEach(entity -> remember(entity.getKey(), entity.getValue()));
    if (replaces
        || !reader.listDeletedEntityIds().isEmpty()
        || !reader.listRetractedTrips().isEmpty()) {
      standing
          .values()
          .removeIf(
              earlier -> {
                boolean gone =
                    earlier.message() < messages
                        && earlier.update().time() <= receivedAt
                        && (replaces || isRetracted(earlier, reader));
                if (gone) {
                  reader.withdraw(earlier.update());
                }
                return gone;
              });
    }
    sweep(receivedAt);
    return reader.content();
  }

  private boolean isRetracted(Standing earlier, EntityReader reader) {
    return reader.listRetractedTrips().contains(earlier.update().trip())
        || (reader.listDeletedEntityIds().contains(earlier.entityId())
            && lastMessageOfEntity.getOrDefault(earlier.entityId(), 0L) == earlier.message());
  }

  private void remember(String entityId, AgencyUpdate update) {
    standing.put(
        update.withdrawnAt(0), new Standing(update.withdrawnAt(update.time()), entityId, messages));
    lastMessageOfEntity.put(entityId, messages);
  }

  private void sweep(long now) {
    if (Math.abs(now - sweptAt) >= SWEEP_SECONDS
        || lastMessageOfEntity.size() > 2 * standing.size()) {
      sweptAt = now;
      standing.values().removeIf(each -> now - each.update().time() > FORGET_SECONDS);
      lastMessageOfEntity
          .keySet()
          .retainAll(
              standing.values().stream().map(Standing::entityId).collect(Collectors.toSet()));
    }
  }
}
