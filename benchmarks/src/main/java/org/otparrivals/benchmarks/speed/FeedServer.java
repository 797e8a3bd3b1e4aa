package org.otparrivals.benchmarks.speed;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.function.Supplier;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.simulation.SimulatedCity;

/** Serves realtime feeds on loopback, as an agency would. */
final class FeedServer implements AutoCloseable {
  private final HttpServer server;

  FeedServer() throws IOException {
    server =
        HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral(ChildServer.HOST), 0), 0);
    server.start();
  }

  /** Serves the city's positions as of the clock's last whole polling period. */
  URI addPositions(String name, SimulatedCity city, ServiceClock clock) {
    return add(
        name,
        () -> city.vehiclePositions(clock.seconds() - clock.seconds() % FleetCity.POLL_SECONDS));
  }

  URI add(String name, Supplier<byte[]> message) {
    server.createContext(
        "/" + name,
        exchange -> {
          try (exchange) {
            byte[] body = message.get();
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
          }
        });
    return URI.create(
        "http://%s:%d/%s".formatted(ChildServer.HOST, server.getAddress().getPort(), name));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
