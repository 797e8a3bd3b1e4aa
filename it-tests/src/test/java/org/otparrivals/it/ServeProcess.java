package org.otparrivals.it;

import static org.hamcrest.Matchers.containsString;
import static org.otparrivals.it.PlannerClient.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.otparrivals.cli.ArrivalsCommand;

/** {@code arrivals serve} as a child process on loopback. Its log goes to a file. */
final class ServeProcess implements AutoCloseable {
  private final Process process;
  private final Path out;

  /** Does not wait. A class path among the flags replaces the test's own. */
  ServeProcess(Path home, String... jvmFlags) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(jvmFlags));
    command.addAll(
        List.of(ArrivalsCommand.class.getName(), "serve", "--port", "0", home.toString()));
    out = home.resolve("out.log");
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(home.resolve("err.log").toFile())
            .start();
  }

  /** Waits until it listens. */
  PlannerClient client() {
    String line = await(() -> Files.readString(out), containsString("\n"));
    return new PlannerClient(URI.create(line.substring(line.indexOf("http")).strip()));
  }

  /** As {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
