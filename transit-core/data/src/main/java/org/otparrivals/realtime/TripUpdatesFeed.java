package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.TripRun;

/** Publishes one feed's forecasts as GTFS-Realtime TripUpdates. Thread-safe. */
public final class TripUpdatesFeed {
  /** Consumers take a feed whose timestamp stands still for longer as dead. */
  private static final int REFRESH_SECONDS = 15;

  private @Nullable Forecast published;
  private FeedMessage message = FeedMessage.getDefaultInstance();
  private byte[] bytes = new byte[0];

  /**
   * The message to serve at {@code now}. It is built once for each forecast, so callers must not
   * change the array. Its timestamp never goes back and changes whenever the content does.
   */
  public synchronized byte[] encode(Forecast forecast, long now) {
    long last = message.getHeader().getTimestamp();
    if (forecast != published) {
      FeedMessage.Builder content = FeedMessage.newBuilder();
      Map<TripRun, TripFacts> facts = new HashMap<>(forecast.facts());
      for (TripForecast trip : forecast.listTrips()) {
        content.addEntity(
            TripEntities.running(
                trip, Objects.requireNonNullElse(facts.remove(trip.run()), TripFacts.NONE)));
      }
      facts.entrySet().stream()
          .filter(each -> !each.getValue().isLeftToAgency())
          .sorted(Comparator.comparing(each -> TripEntities.entityId(each.getKey())))
          .forEach(
              each -> content.addEntity(TripEntities.factsOnly(each.getKey(), each.getValue())));
      boolean changed = !content.getEntityList().equals(message.getEntityList());
      stamp(content, Math.max(Math.max(now, forecast.issuedAt()), changed ? last + 1 : last));
      published = forecast;
    } else if (now - last >= REFRESH_SECONDS) {
      stamp(message.toBuilder(), now);
    }
    return bytes;
  }

  private void stamp(FeedMessage.Builder content, long timestamp) {
    message =
        content
            .setHeader(
                FeedHeader.newBuilder()
                    .setGtfsRealtimeVersion("2.0")
                    .setIncrementality(FeedHeader.Incrementality.FULL_DATASET)
                    .setTimestamp(timestamp))
            .build();
    bytes = message.toByteArray();
  }
}
