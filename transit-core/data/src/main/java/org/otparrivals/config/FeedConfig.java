package org.otparrivals.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.TransferRule;

/** One GTFS feed and its realtime sources. */
public record FeedConfig(
    @Key("The feed's id in OTP's graph.") String feedId,
    @Key("The GTFS zip or folder that the graph was built from. It is read again when it changes.")
        Path gtfs,
    @Key("The GTFS-Realtime VehiclePositions feed.") @Nullable Endpoint vehiclePositions,
    @Key("The GTFS-Realtime TripUpdates feed, with the same keys. Either may be given alone.")
        @Nullable Endpoint tripUpdates,
    @Key("A folder made by `arrivals train`, used until retraining promotes a better bundle.")
        @Nullable Path bundle,
    @Key("Forecast only these GTFS route ids, to split a feed between `serve` processes.")
        List<String> routes,
    @Key("This feed's calendars, in place of the common ones.") List<String> calendars,
    @Key("A file made by `arrivals walk-times`.") @Nullable Path walkTimes,
    @Key("Connections to give holding advice for, beside the timed ones of `transfers.txt`.")
        List<Connection> connections) {

  /** A connection that the control room watches. */
  public record Connection(
      @Key("The GTFS id of the stop where riders alight.") String fromStop,
      @Key("The GTFS id of the stop where they board.") String toStop,
      @Key("The feeder's GTFS route id. Without it, any route.") @Nullable String fromRoute,
      @Key("The GTFS id of the route that may be held. Without it, any route.")
          @Nullable String toRoute,
      @Key(value = "The time needed between the two stops. Without it, estimated.", min = 0)
          @Nullable Duration walk) {
    /** As a timed transfer of {@code transfers.txt}. */
    public TransferRule toRule() {
      int walkSeconds = walk == null ? 0 : (int) walk.toSeconds();
      return new TransferRule(
          fromStop, toStop, fromRoute, toRoute, null, null, TransferRule.TIMED, walkSeconds);
    }
  }
}
