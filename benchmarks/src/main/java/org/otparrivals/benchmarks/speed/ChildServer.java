package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.base.Splitter;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.demo.DemoPlanner;

/**
 * A planner or {@code arrivals serve} in a JVM of its own, on loopback. Its log is in its folder.
 */
final class ChildServer implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final String OTP_MAIN = "org.opentripplanner.standalone.OTPMain";
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();

  private final int port = DemoPlanner.requireFree(0);
  private final Path directory;
  private final Process process;

  private ChildServer(Path directory, List<String> options, List<String> mainAndArguments)
      throws IOException {
    this.directory = directory;
    List<String> command = ChildJvm.startCommand(options);
    command.addAll(mainAndArguments);
    command.addAll(List.of("--port", "" + port, directory.toString()));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  static ChildServer serve(Path directory, List<String> options) throws IOException {
    return new ChildServer(directory, options, List.of(ArrivalsCommand.class.getName(), "serve"));
  }

  static ChildServer plan(Path directory, List<String> options) throws IOException {
    return new ChildServer(
        directory, options, List.of(OTP_MAIN, "--build", "--serve", "--bindAddress", HOST));
  }

  /** The JVM options that leave OTP's own jar alone on the class path. */
  static List<String> listStockOptions() {
    String jar =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getProperty("java.class.path"))
            .filter(entry -> entry.contains("otp-shaded"))
            .findFirst()
            .orElseThrow();
    return List.of("-cp", jar);
  }

  Path directory() {
    return directory;
  }

  /** The feed's status; a missing node while the process does not answer. */
  JsonNode status() throws InterruptedException {
    try {
      return new ObjectMapper().readTree(send(request("arrivals/status"))).at("/feeds/0");
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  FeedMessage readTripUpdates() throws IOException, InterruptedException {
    return FeedMessage.parseFrom(send(request("arrivals/" + FleetCity.FEED + "/trip-updates.pb")));
  }

  /** Throws if the answer has errors. */
  String ask(String query) throws IOException, InterruptedException {
    String body = JsonNodeFactory.instance.objectNode().put("query", query).toString();
    String answer =
        new String(
            send(
                request("gtfs/v1")
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(body))),
            StandardCharsets.UTF_8);
    if (!answer.startsWith("{\"data\"")) {
      throw new IOException(answer);
    }
    return answer;
  }

  void awaitPlanning() throws IOException, InterruptedException {
    await("OTP's start", () -> readLog().contains("Grizzly server running"));
  }

  JsonNode awaitStatus(String what, Predicate<JsonNode> wanted)
      throws IOException, InterruptedException {
    await(what, () -> wanted.test(status()));
    return status();
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** As {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private interface Condition {
    boolean holds() throws IOException, InterruptedException;
  }

  private void await(String what, Condition condition) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.holds()) {
      if (process.waitFor(Duration.ofMillis(500)) || System.nanoTime() > deadline) {
        throw new IOException("waited in vain for " + what + ":\n" + readLog());
      }
    }
  }

  private String readLog() throws IOException {
    return new String(Files.readAllBytes(directory.resolve("log")), StandardCharsets.UTF_8);
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://%s:%d/otp/%s".formatted(HOST, port, path)))
        .timeout(Duration.ofMinutes(1));
  }

  private static byte[] send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<byte[]> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    if (response.statusCode() != 200) {
      throw new IOException("HTTP " + response.statusCode());
    }
    return response.body();
  }
}
