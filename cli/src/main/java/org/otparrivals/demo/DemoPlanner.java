package org.otparrivals.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.input.BadInputException;

/** Stock OTP on loopback, started by its own main class and asked over HTTP like any other. */
public final class DemoPlanner {
  static final String HOST = "127.0.0.1";

  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final Duration POLL = Duration.ofMillis(300);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final int port;
  private final Thread otp;

  private DemoPlanner(Path folder, int port) {
    this.port = port;
    String[] arguments = {
      "--build", "--serve", "--bindAddress", HOST, "--port", "" + port, folder.toString()
    };
    otp = Thread.ofPlatform().name("otp").unstarted(() -> OTPMain.main(arguments));
  }

  /** Returns the port, or any free one for 0. */
  public static int requireFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.ofLiteral(HOST))) {
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "Port " + port + " cannot be used (" + e.getMessage() + "); choose another with --port",
          e);
    }
  }

  /** Returns once the planner routes on our times. */
  public static DemoPlanner start(Path folder, int port) throws InterruptedException {
    DemoPlanner planner = new DemoPlanner(folder, port);
    planner.otp.start();
    Stopwatch waiting = Stopwatch.createStarted();
    while (!planner.hasOurTimes()) {
      if (planner.otp.join(POLL) || waiting.elapsed().compareTo(PATIENCE) > 0) {
        throw new IllegalStateException("OTP did not start to serve a forecast");
      }
    }
    return planner;
  }

  public URI url(String path) {
    return URI.create("http://" + HOST + ":" + port + "/otp/" + path);
  }

  public void serveUntilStopped() throws InterruptedException {
    otp.join();
  }

  JsonNode graphql(String query, Map<String, String> variables)
      throws IOException, InterruptedException {
    String body = JSON.writeValueAsString(Map.of("query", query, "variables", variables));
    JsonNode answer =
        send(
            HttpRequest.newBuilder(url("gtfs/v1"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    if (answer.has("errors")) {
      throw new IOException("OTP refused the query: " + answer.get("errors"));
    }
    return answer.path("data");
  }

  private boolean hasOurTimes() throws InterruptedException {
    try {
      return send(HttpRequest.newBuilder(url("arrivals/status")))
              .at("/feeds/0/planner/tripsWithOurTimes")
              .asInt()
          > 0;
    } catch (IOException notYetListening) {
      return false;
    }
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return JSON.readTree(
        http.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString()).body());
  }
}
