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
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.plugin.adapter.AgencyUpdater;
import org.otparrivals.plugin.adapter.OtpAdapter;

/**
 * Stock OTP in this JVM, on loopback, with forecast sources of the caller's making. It is for
 * benchmarks and tests that set the clock themselves, and it runs until the JVM exits.
 */
public final class EmbeddedPlanner {

  private static final Duration POLL = Duration.ofMillis(50);

  private final Function<PlannerFeeds, List<? extends ForecastSource>> sources;
  private final int port;
  private final CompletableFuture<Injector> wiring = new CompletableFuture<>();
  private volatile boolean answersAsStock;

  private EmbeddedPlanner(Function<PlannerFeeds, List<? extends ForecastSource>> sources)
      throws IOException {
    this.sources = sources;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
  }

  /** Builds the graph of a folder, whose {@code arrivals-config.json} names the sources' feeds. */
  public static EmbeddedPlanner start(Path directory, List<? extends ForecastSource> sources)
      throws IOException, InterruptedException {
    List<ForecastSource> given = List.copyOf(sources);
    return start(directory, new EmbeddedPlanner(_ -> given));
  }

  /** The same with the sources that a planner makes by itself, but on the caller's clock. */
  public static EmbeddedPlanner startOnClock(Path directory, ServiceClock clock)
      throws IOException, InterruptedException {
    return start(directory, new EmbeddedPlanner(feeds -> feeds.createSources(clock)));
  }

  private static synchronized EmbeddedPlanner start(Path directory, EmbeddedPlanner planner)
      throws InterruptedException {
    ArrivalsHook.launchWith(planner::attach);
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
    onWriterThread(otp()::commit);
  }

  /** Has each of OTP's polling updaters of positions and trip times poll now. */
  public void pollUpdaters() {
    otp().listAgencyUpdaters().forEach(AgencyUpdater::poll);
  }

  /** Applies and publishes a full TripUpdates feed as OTP's own {@code stop-time-updater} would. */
  public void applyAsStockOtp(String feedId, FeedMessage feed) {
    onWriterThread(() -> otp().applyAsStockOtp(feedId, feed));
    awaitPublished();
  }

  /** While set, requests get OTP's own schemas and routing service, on the same realtime times. */
  public void answerAsStockOtp(boolean stock) {
    answersAsStock = stock;
  }

  private void attach(OtpAdapter otp, FeatureContext web) {
    wiring.complete(
        Extension.start(
            otp, web, sources, ours -> answersAsStock ? otp.createRequestContext() : ours.get()));
  }

  private OtpAdapter otp() {
    return wiring.join().getInstance(OtpAdapter.class);
  }

  private void onWriterThread(Runnable task) {
    CompletableFuture.runAsync(task, otp().writerThread()).join();
  }

  private boolean isListening() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
