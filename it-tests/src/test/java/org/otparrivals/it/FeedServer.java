package org.otparrivals.it;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** An agency's server on loopback, which makes each answer when it is asked and counts requests. */
final class FeedServer implements AutoCloseable {
  private final HttpServer server;
  private final Map<String, List<String>> requests = new ConcurrentHashMap<>();

  FeedServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
  }

  /** Returns the route's URL. */
  String serve(String name, Supplier<byte[]> answer) {
    requests.put(name, Collections.synchronizedList(new ArrayList<>()));
    server.createContext(
        "/" + name,
        request -> {
          try (request) {
            byte[] asked = request.getRequestBody().readAllBytes();
            requests.get(name).add(new String(asked, StandardCharsets.UTF_8));
            byte[] body = answer.get();
            // Without it, each answer waits 40 ms for a delayed acknowledgement.
            request.getResponseHeaders().set("Connection", "close");
            request.sendResponseHeaders(200, body.length);
            request.getResponseBody().write(body);
          }
        });
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + name;
  }

  /** Their bodies. */
  List<String> listRequests(String name) {
    return List.copyOf(requests.get(name));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
