package org.otparrivals.demo;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import org.otparrivals.simulation.SimulatedCity;

/** Serves the city's present positions on loopback, as an agency's realtime server would. */
public final class DemoFeed implements AutoCloseable {
  private static final String PATH = "/vehicle-positions.pb";

  private final HttpServer server;

  public DemoFeed(SimulatedCity city) throws IOException {
    server =
        HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral(DemoPlanner.HOST), 0), 0);
    server.createContext(
        PATH,
        exchange -> {
          try (exchange) {
            byte[] message = city.vehiclePositions(Instant.now().getEpochSecond());
            exchange.getResponseHeaders().set("Content-Type", "application/x-protobuf");
            exchange.sendResponseHeaders(200, message.length);
            exchange.getResponseBody().write(message);
          }
        });
    server.start();
  }

  public URI url() {
    return URI.create("http://" + DemoPlanner.HOST + ":" + server.getAddress().getPort() + PATH);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
