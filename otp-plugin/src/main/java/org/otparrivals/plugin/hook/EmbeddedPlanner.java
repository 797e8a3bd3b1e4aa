package org.otparrivals.plugin.hook;

import com.google.inject.Injector;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import jakarta.ws.rs.core.FeatureContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.standalone.OTPMain;
import org.opentripplanner.standalone.configure.ConstructApplication;
import org.opentripplanner.updater.trip.UpdateIncrementality;
import org.opentripplanner.updater.trip.gtfs.BackwardsDelayPropagationType;
import org.opentripplanner.updater.trip.gtfs.ForwardsDelayPropagationType;
import org.opentripplanner.updater.trip.gtfs.GtfsRealTimeTripUpdateAdapter;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.OtpInternals;

/**
 * Stock OTP in this JVM, on loopback, with forecast sources of the caller's making. It is for
 * benchmarks and tests that set the clock themselves, and it runs until the JVM exits.
 */
public final class EmbeddedPlanner {
  private static final AtomicReference<@Nullable EmbeddedPlanner> STARTING =
      new AtomicReference<>();
  private static final Duration POLL = Duration.ofMillis(50);

  private final List<ForecastSource> sources;
  private final int port;
  private final CompletableFuture<Injector> wiring = new CompletableFuture<>();

  private EmbeddedPlanner(List<? extends ForecastSource> sources) throws IOException {
    this.sources = List.copyOf(sources);
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
  }

  /** Builds the graph of a folder, which needs an {@code arrivals-config.json}, and serves it. */
  public static synchronized EmbeddedPlanner start(
      Path directory, List<? extends ForecastSource> sources)
      throws IOException, InterruptedException {
    EmbeddedPlanner planner = new EmbeddedPlanner(sources);
    STARTING.set(planner);
    String[] arguments = {
      "--build",
      "--serve",
      "--bindAddress",
      "127.0.0.1",
      "--port",
      "" + planner.port,
      directory.toString()
    };
    Thread otp = Thread.ofPlatform().daemon().start(() -> OTPMain.main(arguments));
    while (!planner.isListening()) {
      if (otp.join(POLL)) {
        throw new IllegalStateException("OTP stopped while starting");
      }
    }
    return planner;
  }

  /** Such as {@code url("/otp/gtfs/v1")}. */
  public URI url(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  /** Returns once every forecast that a source has announced is written and routed on. */
  public void awaitPublished() {
    onWriterThread(() -> otp().snapshots().purgeAndCommit());
  }

  /** Applies and publishes a full TripUpdates feed as OTP's own {@code stop-time-updater} would. */
  public void applyAsStockOtp(String feedId, FeedMessage feed) {
    ConstructApplication app = otp().application();
    var adapter =
        new GtfsRealTimeTripUpdateAdapter(
            app.timetableRepository(),
            app.deduplicatorService(),
            otp().snapshots(),
            () -> LocalDate.now(app.timetableRepository().getTimeZone()));
    var updates = feed.getEntityList().stream().map(entity -> entity.getTripUpdate()).toList();
    onWriterThread(
        () ->
            adapter.applyTripUpdates(
                null,
                ForwardsDelayPropagationType.DEFAULT,
                BackwardsDelayPropagationType.REQUIRED_NO_DATA,
                UpdateIncrementality.FULL_DATASET,
                updates,
                feedId));
    awaitPublished();
  }

  /** While set, requests get OTP's own schemas and routing service, on the same realtime times. */
  public void answerAsStockOtp(boolean stock) {
    wiring.join().getInstance(RequestContexts.class).answerAsStock(stock);
  }

  static Optional<EmbeddedPlanner> findStarting() {
    return Optional.ofNullable(STARTING.getAndSet(null));
  }

  void attach(OtpInternals otp, FeatureContext web) {
    wiring.complete(Extension.start(otp, web, _ -> sources));
  }

  private OtpInternals otp() {
    return wiring.join().getInstance(OtpInternals.class);
  }

  private void onWriterThread(Runnable task) {
    var writerThread = otp().application().timetableRepository().getUpdaterManager().getScheduler();
    CompletableFuture.runAsync(task, writerThread).join();
  }

  private boolean isListening() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
