package org.otparrivals.retraining;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.otparrivals.input.Durations;

/** A child JVM on our own class path that gives way to the planner and never outlives it. */
public final class CappedProcess {
  private static final int WATCH_MILLISECONDS = 100;
  private static final Path NICE = Path.of("/usr/bin/nice");

  private final Process process;
  private final int memoryMegabytes;

  private CappedProcess(Process process, int memoryMegabytes) {
    this.process = process;
    this.memoryMegabytes = memoryMegabytes;
  }

  /**
   * The child calls this first. Its input ends when the parent does, even after {@code kill -9}.
   */
  public static void bindToParent() {
    Thread.ofPlatform().daemon().start(CappedProcess::haltWithParent);
    try {
      Files.writeString(Path.of("/proc/self/oom_score_adj"), "1000");
    } catch (IOException e) {
      // Only Linux can be told whom to kill first when memory runs out.
    }
  }

  static CappedProcess start(String mainClass, TrainingJob job, int megabytes, Path log)
      throws IOException {
    List<String> command = new ArrayList<>();
    if (Files.isExecutable(NICE)) {
      command.add(NICE.toString());
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // TensorFlow's memory lies outside the heap.
    command.add("-Xmx" + megabytes / 2 + "m");
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.add("-XX:+UseSerialGC");
    command.add("--enable-native-access=ALL-UNNAMED");
    // A child that is killed leaves its temporary files where the server will delete them.
    command.add("-Djava.io.tmpdir=" + job.workspace());
    command.add(
        "-Dorg.sqlite.tmpdir="
            + System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir")));
    command.addAll(listInherited(ManagementFactory.getRuntimeMXBean().getInputArguments()));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(job.listArguments());
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    // These carry the planner's heap size, agents and debug ports.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    return new CappedProcess(builder.start(), megabytes);
  }

  /**
   * Of the planner's JVM options, those that say where TensorFlow's native library is unpacked. The
   * system properties will not do, since loading the library changes them.
   */
  static List<String> listInherited(List<String> options) {
    return options.stream()
        .filter(
            option ->
                option.matches(
                    "-D(org\\.bytedeco\\.javacpp\\.cachedir|user\\.home|user\\.timezone)=.*"))
        .toList();
  }

  /** Waits for the end, stops the child at a limit, and says what went wrong if anything did. */
  Optional<String> awaitFailure(Duration timeout) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      while (!process.waitFor(WATCH_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        if (residentMegabytes(process.pid()) > memoryMegabytes) {
          return Optional.of(outOfMemory());
        }
        if (System.nanoTime() > deadline) {
          return Optional.of(
              "stopped after " + Durations.format(timeout) + " (retraining.timeout)");
        }
      }
    } finally {
      stop();
      process.waitFor();
    }
    return switch (process.exitValue()) {
      case 0 -> Optional.empty();
      case 3 -> Optional.of(outOfMemory());
      default -> Optional.of("ended with exit code " + process.exitValue());
    };
  }

  void stop() {
    process.destroyForcibly();
  }

  /** 0 where the system does not say, as anywhere but on Linux. */
  public static long residentMegabytes(long pid) {
    try (Stream<String> lines = Files.lines(Path.of("/proc", String.valueOf(pid), "status"))) {
      return lines
          .filter(line -> line.startsWith("VmRSS:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException | UncheckedIOException e) {
      return 0;
    }
  }

  private String outOfMemory() {
    return "stopped at its memory cap of " + memoryMegabytes + " MB (retraining.memoryMegabytes)";
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe says the same as its end.
    }
    Runtime.getRuntime().halt(1);
  }
}
