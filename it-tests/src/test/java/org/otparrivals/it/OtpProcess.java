package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.cli.ArrivalsCommand;

/**
 * Real OTP as a child process on loopback, with the test's own class path. Its log goes to a file.
 */
public final class OtpProcess extends PlannerClient implements AutoCloseable {
  private static final String STOCK_MAIN = "org.opentripplanner.standalone.OTPMain";
  private static final Duration START_PATIENCE = Duration.ofMinutes(5);

  private final Process process;
  private final Path log;

  private OtpProcess(Path directory, String classPath, List<String> launch, int port)
      throws IOException {
    super(URI.create("http://127.0.0.1:" + port));
    log = directory.resolve("otp.log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", classPath));
    command.addAll(launch);
    command.addAll(
        List.of("--build", "--serve", "--bindAddress", "127.0.0.1", "--port", "" + port));
    command.add(directory.toString());
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  /** Starts stock {@code OTPMain} by plain {@code java -cp} and waits until it serves. */
  public static OtpProcess start(Path directory, String... jvmFlags) throws IOException {
    return launch(directory, Stream.concat(Stream.of(jvmFlags), Stream.of(STOCK_MAIN)).toList())
        .awaitServing();
  }

  /** Starts OTP's jar with nothing of ours beside it, and does not wait. */
  public static OtpProcess launchWithoutUs(Path directory) throws IOException {
    URI jar =
        URI.create(OTPMain.class.getProtectionDomain().getCodeSource().getLocation().toString());
    return launch(directory, Path.of(jar).toString(), List.of(STOCK_MAIN));
  }

  /** Starts {@code arrivals otp} with some options of its own, and does not wait. */
  public static OtpProcess launchCommand(Path directory, String... options) throws IOException {
    Stream<String> command = Stream.of(ArrivalsCommand.class.getName(), "otp");
    return launch(directory, Stream.concat(command, Stream.of(options)).toList());
  }

  /** Writes a {@code build-config.json} that names the feed and admits service on any date. */
  public static void writeBuildConfig(Path directory, String feedId, String gtfs)
      throws IOException {
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { "transitServiceStart": "2000-01-01", "transitServiceEnd": "2100-01-01",
          "transitFeeds": [ { "type": "gtfs", "feedId": "%s", "source": "%s" } ] }
        """
            .formatted(feedId, gtfs));
  }

  public OtpProcess awaitServing() {
    Instant deadline = Instant.now().plus(START_PATIENCE);
    try {
      while (!log().contains("Grizzly server running")) {
        if (process.waitFor(Duration.ofMillis(100)) || Instant.now().isAfter(deadline)) {
          kill();
          throw new AssertionError("OTP did not start:\n" + log());
        }
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return this;
  }

  /** The exit code of a planner that is expected to refuse to start. */
  public int awaitExit() throws InterruptedException {
    assertThat("OTP is still running", process.waitFor(START_PATIENCE));
    return process.exitValue();
  }

  /** Standard output and standard error so far. */
  public String log() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  private static OtpProcess launch(Path directory, List<String> launch) throws IOException {
    return launch(directory, System.getProperty("java.class.path"), launch);
  }

  private static OtpProcess launch(Path directory, String classPath, List<String> launch)
      throws IOException {
    return new OtpProcess(directory, classPath, launch, findFreePort());
  }

  /**
   * Below the ports that the system hands out, so that no other process gets it before OTP binds.
   */
  private static int findFreePort() throws IOException {
    for (int tries = 1; ; tries++) {
      int port = ThreadLocalRandom.current().nextInt(21_000, 32_000);
      try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return free.getLocalPort();
      } catch (BindException e) {
        if (tries == 100) {
          throw e;
        }
      }
    }
  }
}
