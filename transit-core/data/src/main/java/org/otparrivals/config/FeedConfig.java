package org.otparrivals.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.TransferRule;

/** One feed and its realtime sources. What it does not name comes from OTP. */
public record FeedConfig(
    @Key("The feed's id in OTP's graph.") String feedId,
    @Key(
            "The GTFS zip or folder that the graph was built from. It is read again when it changes. Without it, the timetable comes from the graph.")
        @Nullable Path gtfs,
    @Key(
            "A GTFS-Realtime VehiclePositions or SIRI-VM feed to poll, in place of OTP's `vehicle-positions` updater.")
        @Nullable Endpoint vehiclePositions,
    @Key(
            "A GTFS-Realtime TripUpdates feed to poll, with the same keys, in place of OTP's updaters of trip times. A feed that names `gtfs` and either of the two takes nothing from OTP's updaters.")
        @Nullable Endpoint tripUpdates,
    @Key("A folder made by `arrivals train`, used until retraining promotes a better bundle.")
        @Nullable Path bundle,
    @Key("Forecast only these GTFS route ids, to split a feed between `serve` processes.")
        List<String> routes,
    @Key("This feed's calendars, in place of the common ones.") List<String> calendars,
    @Key("A file made by `arrivals walk-times`.") @Nullable Path walkTimes,
    @Key("Connections to give holding advice for, beside the timed ones of `transfers.txt`.")
        List<Connection> connections) {

  /** A feed that takes everything from the planner. */
  public static FeedConfig ofPlanner(String feedId) {
    return new FeedConfig(feedId, null, null, null, null, List.of(), List.of(), null, List.of());
  }

  /** Whether it takes vehicle positions, or else trip times, from OTP's own updaters. */
  public boolean usesOtpUpdaters(boolean forPositions) {
    return gtfs == null
        ? (forPositions ? vehiclePositions : tripUpdates) == null
        : vehiclePositions == null && tripUpdates == null;
  }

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
