package org.otparrivals.plugin.otp29;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.GraphWriterRunnable;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.trip.UpdateIncrementality;
import org.opentripplanner.updater.trip.gtfs.updater.mqtt.MqttGtfsRealtimeUpdater;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.polling.Relay;

/** An {@code mqtt-gtfs-rt-updater}. The tap is a second listener on OTP's own connection. */
final class MqttTap extends TappedUpdater {
  private final EarlierUpdates earlier;
  private volatile Consumer<GraphWriterRunnable> beforeWrite = _ -> {};
  private volatile Runnable afterWrite = () -> {};

  private MqttTap(GraphUpdater updater, GraphUpdaterManager manager, EarlierUpdates earlier) {
    super(updater, manager, OtpInternals.readField(updater, "feedId", String.class));
    this.earlier = earlier;
  }

  static Optional<TappedUpdater> find(
      GraphUpdater updater, GraphUpdaterManager manager, EarlierUpdates earlier) {
    return updater instanceof MqttGtfsRealtimeUpdater
        ? Optional.of(new MqttTap(updater, manager, earlier))
        : Optional.empty();
  }

  @Override
  public boolean bringsPositions() {
    return false;
  }

  @Override
  public Relay listen(LongSupplier clock) {
    Relay relay = openRelay("OTP's MQTT broker", Relay.Content.TRIP_UPDATES, clock);
    beforeWrite = write -> relay.offer(recover(write).toByteArray());
    interceptWrites();
    var _ =
        manager.execute(
            _ -> {
              earlier.offerOnce(feedId(), relay);
              relay.markPrimed();
            });
    inBackground(() -> joinConnection(relay));
    return relay;
  }

  @Override
  public void afterEachWrite(Runnable task) {
    afterWrite = task;
    interceptWrites();
  }

  private void interceptWrites() {
    updater.setup(
        write -> {
          beforeWrite.accept(write);
          return manager.execute(context -> runThen(write, context, afterWrite));
        });
  }

  /** The updater shows its client only once it has subscribed, which may take any time. */
  private void joinConnection(Relay relay) throws InterruptedException {
    while (OtpInternals.findField(updater, "client", Mqtt5AsyncClient.class).isEmpty()) {
      Thread.sleep(WAITING_STEP);
    }
    var client = OtpInternals.readField(updater, "client", Mqtt5AsyncClient.class);
    relay.watchConnection(() -> client.getState().isConnected());
    client.publishes(
        MqttGlobalPublishFilter.SUBSCRIBED,
        message -> {
          beforeWrite = _ -> {};
          relay.offer(message.getPayloadAsBytes());
        });
    // Only a message that was already on its way to OTP still needs recovering. A later one would
    // come twice, and the copy without its header would look the newer.
    Thread.sleep(WAITING_STEP);
    beforeWrite = _ -> {};
  }

  /**
   * Rebuilds a message that came before our listener was on, from what OTP is about to write. Only
   * the header's time is lost.
   */
  private static FeedMessage recover(GraphWriterRunnable write) {
    boolean full =
        OtpInternals.readField(write, "updateIncrementality", UpdateIncrementality.class)
            == UpdateIncrementality.FULL_DATASET;
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message
        .getHeaderBuilder()
        .setGtfsRealtimeVersion("2.0")
        .setIncrementality(full ? Incrementality.FULL_DATASET : Incrementality.DIFFERENTIAL);
    for (Object update : OtpInternals.readField(write, "updates", List.class)) {
      message.addEntityBuilder().setId("").setTripUpdate((TripUpdate) update);
    }
    return message.build();
  }
}
