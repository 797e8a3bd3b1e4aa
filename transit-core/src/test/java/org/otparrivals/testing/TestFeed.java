package org.otparrivals.testing;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeEvent;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import java.util.function.Consumer;

/** A GTFS-Realtime message about a {@link TestNetwork}. */
public final class TestFeed {
  private final FeedMessage.Builder message = FeedMessage.newBuilder();
  private final long time;

  private TestFeed(long time) {
    this.time = time;
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(time);
  }

  public static TestFeed at(String clock) {
    return new TestFeed(TestNetwork.at(clock));
  }

  public TestFeed position(String tripId, String vehicleId, double eastMeters) {
    return position(tripId, vehicleId, eastMeters, _ -> {});
  }

  public TestFeed position(
      String tripId,
      String vehicleId,
      double eastMeters,
      Consumer<VehiclePosition.Builder> change) {
    var vehicle =
        message.addEntityBuilder().setId(vehicleId).getVehicleBuilder().setTimestamp(time);
    vehicle.getTripBuilder().setTripId(tripId);
    vehicle.getVehicleBuilder().setId(vehicleId);
    vehicle
        .getPositionBuilder()
        .setLatitude((float) TestNetwork.latitude(0))
        .setLongitude((float) TestNetwork.longitude(eastMeters));
    change.accept(vehicle);
    return this;
  }

  /**
   * Calls such as {@code "A - 08:01, B skipped, C +60 -"}: a stop, then its arrival and departure
   * as a time, a delay or nothing.
   */
  public TestFeed update(String tripId, String calls) {
    return update(tripId, calls, _ -> {});
  }

  public TestFeed update(String tripId, String calls, Consumer<TripUpdate.Builder> change) {
    var update = message.addEntityBuilder().setId(tripId).getTripUpdateBuilder();
    update.getTripBuilder().setTripId(tripId);
    for (String call : calls.isEmpty() ? new String[0] : calls.split(", ")) {
      String[] words = call.split(" ");
      var stop = update.addStopTimeUpdateBuilder().setStopId(words[0]);
      if (words[1].equals("skipped")) {
        stop.setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.SKIPPED);
      } else {
        stop.setArrival(event(words[1])).setDeparture(event(words[2]));
      }
    }
    change.accept(update);
    return this;
  }

  public long time() {
    return time;
  }

  public FeedMessage.Builder message() {
    return message;
  }

  public byte[] toBytes() {
    return message.buildPartial().toByteArray();
  }

  private static StopTimeEvent.Builder event(String word) {
    StopTimeEvent.Builder event = StopTimeEvent.newBuilder();
    if (word.contains(":")) {
      return event.setTime(TestNetwork.at(word));
    }
    return word.equals("-") ? event : event.setDelay(Integer.parseInt(word));
  }
}
