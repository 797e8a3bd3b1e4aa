package org.otparrivals.plugin.otp29;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.opentripplanner.framework.io.HttpHeaders;
import org.opentripplanner.framework.io.OtpHttpClient;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.trip.gtfs.updater.http.PollingTripUpdater;
import org.opentripplanner.updater.vehicle_position.PollingVehiclePositionUpdater;
import org.otparrivals.config.Endpoint;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.Relay;
import org.otparrivals.realtime.FeedDecoder;

/**
 * A {@code vehicle-positions} or {@code stop-time-updater}. OTP drops the header and the entity ids
 * as it parses a message, so the tap is on its HTTP client.
 */
final class GtfsPollTap extends TappedUpdater {
  private final Object source;
  private final URI url;
  private volatile Runnable afterFetch = () -> {};
  private volatile Runnable afterWrite = () -> {};

  private GtfsPollTap(GraphUpdater updater, GraphUpdaterManager manager, Object source, URI url) {
    super(updater, manager, OtpInternals.readField(updater, "feedId", String.class));
    this.source = source;
    this.url = url;
  }

  static Optional<TappedUpdater> find(GraphUpdater updater, GraphUpdaterManager manager) {
    boolean positions = updater instanceof PollingVehiclePositionUpdater;
    if (!positions && !(updater instanceof PollingTripUpdater)) {
      return Optional.empty();
    }
    Object source =
        OtpInternals.readField(
            updater, positions ? "vehiclePositionSource" : "updateSource", Object.class);
    try {
      URI url = new URI(OtpInternals.readField(source, "url", Object.class).toString());
      return Optional.of(new GtfsPollTap(updater, manager, source, url));
    } catch (URISyntaxException e) {
      // OTP cannot poll it either, and says so.
      return Optional.empty();
    }
  }

  @Override
  public boolean bringsPositions() {
    return updater instanceof PollingVehiclePositionUpdater;
  }

  @Override
  public boolean readsOurFeed() {
    return String.valueOf(url.getPath()).matches(".*/otp/arrivals/[^/]+/trip-updates\\.pb");
  }

  @Override
  public Relay listen(LongSupplier clock) {
    Relay relay =
        openRelay(
            Endpoint.describe(url),
            bringsPositions() ? Relay.Content.POSITIONS : Relay.Content.TRIP_UPDATES,
            clock);
    if (String.valueOf(url.getScheme()).matches("(?i)https?")) {
      Object http = OtpInternals.readField(source, "otpHttpClient", Object.class);
      var client = OtpInternals.readField(http, "httpClient", CloseableHttpClient.class);
      OtpInternals.replaceField(http, "httpClient", new RelayingHttpClient(client, relay));
      if (!isPolledSoon(relay)) {
        inBackground(this::repeatFirstPoll);
      }
    } else {
      afterFetch = () -> readFile(relay);
      interceptWrites();
      inBackground(afterFetch::run);
    }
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
          afterFetch.run();
          return manager.execute(context -> runThen(write, context, afterWrite));
        });
  }

  /**
   * Repeats the poll that OTP made before the tap was on. Positions are fetched without passing
   * them to OTP, which would forget its vehicles if the server refused a second poll so soon.
   */
  private void repeatFirstPoll() {
    if (!bringsPositions()) {
      poll();
      return;
    }
    OtpInternals.readField(source, "otpHttpClient", OtpHttpClient.class)
        .getAndMap(url, OtpInternals.readField(source, "headers", HttpHeaders.class), _ -> true);
  }

  /** A file does not go through the HTTP client, and reading it twice burdens nobody. */
  private void readFile(Relay relay) {
    try (InputStream file = url.toURL().openStream()) {
      relay.offer(file.readNBytes(FeedDecoder.MOST_BYTES + 1));
    } catch (IOException | IllegalArgumentException e) {
      relay.fail(new FetchException("file", "it cannot be read"));
    }
    relay.markPrimed();
  }
}
