package org.otparrivals.plugin.otp29;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.ext.siri.updater.azure.SiriAzureETUpdater;
import org.opentripplanner.ext.siri.updater.azure.SiriAzureUpdater;
import org.opentripplanner.ext.siri.updater.mqtt.SiriETMqttUpdater;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.spi.UpdateResult;
import org.opentripplanner.updater.trip.UpdateIncrementality;
import org.opentripplanner.updater.trip.siri.EntityResolver;
import org.opentripplanner.updater.trip.siri.SiriFuzzyTripMatcher;
import org.opentripplanner.updater.trip.siri.SiriRealTimeTripUpdateAdapter;
import org.opentripplanner.updater.trip.siri.updater.SiriETUpdater;
import org.opentripplanner.updater.trip.siri.updater.google.SiriETGooglePubsubUpdater;
import org.opentripplanner.updater.trip.siri.updater.lite.SiriETLiteHttpTripUpdateSource;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.graph.GraphStops;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.Relay;
import org.otparrivals.realtime.SiriEstimates;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import uk.org.siri.siri21.EstimatedTimetableDeliveryStructure;

/**
 * Any of the SIRI-ET updaters. Polled or streamed, each hands its deliveries to an adapter on the
 * writer thread, and the tap takes that adapter's place.
 */
final class SiriTap extends TappedUpdater {
  private static final Logger LOG = LoggerFactory.getLogger(SiriTap.class);

  private final Object handler;
  private final EarlierUpdates earlier;
  private final OtpInternals otp;
  private final GraphStops stops;
  private final PlannerGraph graph;

  // These belong to the writer thread.
  private boolean installed;
  private @Nullable Relay relay;
  private Runnable afterWrite = () -> {};

  private SiriTap(
      GraphUpdater updater,
      GraphUpdaterManager manager,
      Object handler,
      EarlierUpdates earlier,
      OtpInternals otp,
      PlannerGraph graph) {
    super(updater, manager, OtpInternals.readField(handler, "feedId", String.class));
    this.handler = handler;
    this.earlier = earlier;
    this.otp = otp;
    this.graph = graph;
    stops = new GraphStops(graph, feedId());
  }

  static Optional<TappedUpdater> find(
      GraphUpdater updater,
      GraphUpdaterManager manager,
      EarlierUpdates earlier,
      OtpInternals otp,
      PlannerGraph graph) {
    Optional<?> handler =
        switch (updater) {
          case SiriETUpdater _, SiriETMqttUpdater _, SiriETGooglePubsubUpdater _ ->
              OtpInternals.findField(updater, "estimatedTimetableHandler", Object.class);
          case SiriAzureUpdater _ ->
              OtpInternals.findField(updater, "messageHandler", Object.class)
                  .filter(SiriAzureETUpdater.class::isInstance);
          default -> Optional.empty();
        };
    return handler.map(found -> new SiriTap(updater, manager, found, earlier, otp, graph));
  }

  @Override
  public boolean bringsPositions() {
    return false;
  }

  @Override
  public Relay listen(LongSupplier clock) {
    boolean sendsAll =
        updater instanceof SiriETUpdater
            && OtpInternals.readField(updater, "updateSource", Object.class)
                instanceof SiriETLiteHttpTripUpdateSource;
    Relay opened =
        openRelay(
            "OTP's SIRI-ET source",
            sendsAll ? Relay.Content.TRIP_UPDATES : Relay.Content.CHANGES,
            clock);
    if (updater instanceof SiriETMqttUpdater) {
      Object source =
          OtpInternals.readField(updater, "asyncEstimatedTimetableSource", Object.class);
      opened.watchConnection(
          () ->
              OtpInternals.findField(source, "client", Mqtt5AsyncClient.class)
                  .filter(client -> client.getState().isConnected())
                  .isPresent());
    }
    installThen(
        () -> {
          relay = opened;
          if (!sendsAll) {
            earlier.offerOnce(feedId(), opened);
          }
        });
    inBackground(() -> awaitFirstDelivery(opened, sendsAll));
    return opened;
  }

  @Override
  public void afterEachWrite(Runnable task) {
    installThen(() -> afterWrite = task);
  }

  private void awaitFirstDelivery(Relay opened, boolean sendsAll)
      throws InterruptedException, ExecutionException {
    while (!updater.isPrimed()) {
      Thread.sleep(WAITING_STEP);
    }
    awaitWriter();
    if (sendsAll && opened.readStatus().polls() == 0) {
      poll();
      awaitWriter();
    }
    opened.markPrimed();
  }

  private void installThen(Runnable setting) {
    var _ =
        manager.execute(
            _ -> {
              if (!installed) {
                installed = true;
                var own =
                    OtpInternals.readField(handler, "adapter", SiriRealTimeTripUpdateAdapter.class);
                OtpInternals.replaceField(handler, "adapter", new Intercepting(own));
              }
              setting.run();
            });
  }

  /**
   * An actual time of this very second, or from a clock that is a little ahead, is not yet in the
   * past. The source will not send it again, so we do.
   */
  private void offer(Relay target, FeedMessage message) {
    target.offer(message.toByteArray());
    long now = target.now();
    List<FeedEntity> early =
        message.getEntityList().stream()
            .filter(entity -> entity.getTripUpdate().getTimestamp() > now)
            .toList();
    if (early.isEmpty() || target.content() != Relay.Content.CHANGES) {
      return;
    }
    Map<Long, List<FeedEntity>> bySecond =
        early.stream().collect(Collectors.groupingBy(each -> each.getTripUpdate().getTimestamp()));
    bySecond.forEach(
        (second, entities) -> {
          FeedMessage.Builder again = FeedMessage.newBuilder().addAllEntity(entities);
          again
              .getHeaderBuilder()
              .setGtfsRealtimeVersion("2.0")
              .setIncrementality(Incrementality.DIFFERENTIAL)
              .setTimestamp(second);
          var _ =
              manager
                  .getScheduler()
                  .schedule(
                      () -> target.offer(again.build().toByteArray()),
                      second - now,
                      TimeUnit.SECONDS);
        });
  }

  private final class Intercepting extends SiriRealTimeTripUpdateAdapter {
    private final SiriRealTimeTripUpdateAdapter own;

    Intercepting(SiriRealTimeTripUpdateAdapter own) {
      super(
          otp.application().timetableRepository(),
          otp.application().deduplicatorService(),
          otp.snapshots());
      this.own = own;
    }

    @Override
    public UpdateResult applyEstimatedTimetable(
        @Nullable SiriFuzzyTripMatcher matcher,
        EntityResolver resolver,
        String feedId,
        UpdateIncrementality incrementality,
        List<EstimatedTimetableDeliveryStructure> deliveries) {
      try {
        return own.applyEstimatedTimetable(matcher, resolver, feedId, incrementality, deliveries);
      } finally {
        afterWrite.run();
        var references = new SiriReferences(resolver, matcher, otp.snapshots(), graph, stops);
        passOn(new SiriEstimates(references), incrementality, deliveries);
      }
    }

    private void passOn(
        SiriEstimates estimates,
        UpdateIncrementality incrementality,
        List<EstimatedTimetableDeliveryStructure> deliveries) {
      Relay target = relay;
      if (target == null) {
        return;
      }
      try {
        boolean full = incrementality == UpdateIncrementality.FULL_DATASET;
        offer(
            target,
            estimates.read(
                deliveries,
                full ? Incrementality.FULL_DATASET : Incrementality.DIFFERENTIAL,
                target.now()));
      } catch (RuntimeException e) {
        LOG.debug("Could not read a SIRI-ET delivery of feed {}", feedId(), e);
        target.fail(new FetchException("unreadable delivery", e.getClass().getSimpleName()));
      }
    }
  }
}
