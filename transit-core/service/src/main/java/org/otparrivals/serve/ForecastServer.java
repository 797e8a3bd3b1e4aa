package org.otparrivals.serve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.OperatorConfig;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.realtime.TripUpdatesFeed;

/** The HTTP side of {@code arrivals serve}. Every route only reads. */
public final class ForecastServer implements AutoCloseable {
  private static final String ROOT = "/otp/arrivals/";
  private static final String TEXT = "text/plain; charset=utf-8";

  private record Reply(int code, String type, byte[] body, @Nullable String etag) {
    static Reply of(int code, String type, String text) {
      return new Reply(code, type, text.getBytes(StandardCharsets.UTF_8), null);
    }
  }

  private record Route(boolean needsToken, Supplier<Reply> reply) {}

  private final OperatorConfig operator;
  private final List<BackgroundSource> sources;
  private final Map<String, Route> routes = new HashMap<>();
  private final HttpServer server;

  /** Listens at once. {@code metrics} gives the meters in Prometheus's text format. */
  public ForecastServer(
      InetSocketAddress address,
      OperatorConfig operator,
      List<BackgroundSource> sources,
      Supplier<String> metrics) {
    this.operator = operator;
    this.sources = sources;
    sources.forEach(this::addFeed);
    routes.put("/otp/actuators/health", new Route(false, this::health));
    if (operator.enabled()) {
      routes.put(ROOT + "status", new Route(true, this::status));
      routes.put(
          "/otp/actuators/prometheus", new Route(true, () -> Reply.of(200, TEXT, metrics.get())));
    }
    try {
      server = HttpServer.create(address, 0, "/", this::handle);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on %s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    server.setExecutor(Thread::startVirtualThread);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void addFeed(BackgroundSource source) {
    String folder = ROOT + source.feedId() + "/";
    addFile(
        folder + SharedForecast.FORECAST_FILE,
        new Snapshot<>(
            source::published,
            latest ->
                ForecastCodec.encode(
                    new SharedForecast(
                        latest.forecast(), latest.freshAt(), source.listRouteIds()))));
    addFile(
        folder + SharedForecast.DELAYS_FILE,
        new Snapshot<>(source::delays, ForecastCodec::encodeDelays));
    TripUpdatesFeed feed = new TripUpdatesFeed();
    Supplier<Reply> tripUpdates =
        () ->
            new Reply(
                200, "application/x-protobuf", feed.encode(source.forecast(), source.now()), null);
    routes.put(folder + "trip-updates.pb", new Route(false, tripUpdates));
  }

  private void addFile(String path, Snapshot<?> snapshot) {
    Supplier<Reply> reply =
        () -> {
          Snapshot.Version version = snapshot.get();
          return new Reply(200, "application/octet-stream", version.body(), version.etag());
        };
    routes.put(path, new Route(true, reply));
  }

  private Reply health() {
    return sources.stream().allMatch(source -> source.hasStarted() && source.hasHeardAllInputs())
        ? Reply.of(200, TEXT, "up\n")
        : Reply.of(503, TEXT, "starting\n");
  }

  private Reply status() {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    ArrayNode feeds = status.putArray("feeds");
    sources.forEach(source -> feeds.add(source.status()));
    return Reply.of(200, "application/json", status.toPrettyString());
  }

  private Reply answer(HttpExchange request) {
    Route route = routes.get(request.getRequestURI().getPath());
    if (route == null) {
      return Reply.of(404, TEXT, "no such route\n");
    }
    if (!Set.of("GET", "HEAD").contains(request.getRequestMethod())) {
      request.getResponseHeaders().set("Allow", "GET, HEAD");
      return Reply.of(405, TEXT, "this server only reads\n");
    }
    if (route.needsToken()
        && !operator.admits(request.getRequestHeaders().getFirst("Authorization"))) {
      request.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      return Reply.of(401, TEXT, "this route needs the operator's token\n");
    }
    return route.reply().get();
  }

  private void handle(HttpExchange request) throws IOException {
    try (request) {
      Reply reply = answer(request);
      request.getResponseHeaders().set("Content-Type", reply.type());
      request.getResponseHeaders().set("Cache-Control", "no-cache");
      String etag = reply.etag();
      if (etag != null) {
        request.getResponseHeaders().set("ETag", etag);
      }
      if (etag != null && etag.equals(request.getRequestHeaders().getFirst("If-None-Match"))) {
        request.sendResponseHeaders(304, -1);
      } else if (request.getRequestMethod().equals("HEAD")) {
        request.sendResponseHeaders(reply.code(), -1);
      } else {
        request.sendResponseHeaders(reply.code(), reply.body().length);
        request.getResponseBody().write(reply.body());
      }
    }
  }
}
