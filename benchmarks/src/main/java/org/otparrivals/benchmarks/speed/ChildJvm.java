package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own, so that its memory is its own too. */
final class ChildJvm {
  private static final Duration POLL = Duration.ofMillis(200);

  /** The peak is 0 where the system has no {@code /proc}. */
  record Result(List<String> lines, long peakResidentMegabytes) {
    ObjectNode lastLineAsJson() throws IOException {
      return new ObjectMapper().readValue(lines.getLast(), ObjectNode.class);
    }
  }

  private ChildJvm() {}

  static Result run(List<String> options, Class<?> main, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> command = startCommand(options);
    command.add(main.getName());
    command.addAll(arguments);
    Path output = Files.createTempFile("arrivals-bench", ".out");
    Process child =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      long peak = 0;
      while (!child.waitFor(POLL)) {
        peak = Math.max(peak, readMegabytes(child.pid(), "VmHWM"));
      }
      if (child.exitValue() != 0) {
        throw new IllegalStateException(arguments + " exited with " + child.exitValue());
      }
      return new Result(Files.readAllLines(output), peak);
    } finally {
      child.destroyForcibly();
      Files.delete(output);
    }
  }

  /** This JVM's Java and class path, with more options. */
  static List<String> startCommand(List<String> options) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(options);
    return command;
  }

  /** A memory figure of a process's status file; 0 if there is none. */
  static long readMegabytes(long pid, String field) {
    try {
      return Files.readAllLines(Path.of("/proc", "" + pid, "status")).stream()
          .filter(line -> line.startsWith(field + ":"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
