package org.otparrivals.benchmarks.fuzz;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks that any input gives a result or a clear error, in little time and memory. */
@Command(name = "fuzz", description = "Feeds damaged input to one of our parsers.")
public final class FuzzBench implements Callable<Integer> {
  private static final long MOST_HEAP_MEGABYTES = 256;
  private static final Duration MOST_CPU_TIME = Duration.ofSeconds(5);
  private static final int MOST_CORPUS = 2000;
  private static final int LONGEST_KEPT_BYTES = 1 << 12;

  enum Parser {
    CSV,
    DATES,
    ICALENDAR,
    CONFIG,
    BLOCKS,
    FORECAST
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "PARSER", description = "One of ${COMPLETION-CANDIDATES}.")
  private Parser parser = Parser.CSV;

  @Option(names = "--for", description = "How long (default: ${DEFAULT-VALUE}).")
  private Duration duration = Duration.ofMinutes(10);

  @Option(names = "--seed", description = "Decides the inputs (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(names = "--out", description = "Gets each failing input (default: ${DEFAULT-VALUE}).")
  private Path out = Path.of("target", "fuzz");

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final Set<String> failures = new HashSet<>();
  private volatile Attempt attempt = new Attempt(new byte[0], 0);

  private record Attempt(byte[] input, long cpuNanosAtStart) {}

  @Override
  public Integer call() throws Exception {
    if (Runtime.getRuntime().maxMemory() >> 20 > MOST_HEAP_MEGABYTES) {
      throw new BadInputException(
          "cap the memory, with JAVA_OPTS=-Xmx" + MOST_HEAP_MEGABYTES + "m");
    }
    Path folder = Files.createTempDirectory("arrivals-fuzz");
    try {
      print(fuzz(createTarget(folder)).toString());
      return failures.isEmpty() ? 0 : 1;
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private Target createTarget(Path folder) throws Exception {
    return switch (parser) {
      case CSV -> TextTargets.csv();
      case DATES -> TextTargets.dates();
      case ICALENDAR -> TextTargets.icalendar(folder);
      case CONFIG -> TextTargets.config(folder);
      case BLOCKS -> new BinaryTargets().reportBlocks(folder);
      case FORECAST -> new BinaryTargets().forecast();
    };
  }

  /** Inputs that are read, or refused at a new place in the code, are damaged further. */
  private ObjectNode fuzz(Target target) throws Exception {
    for (byte[] sample : target.samples()) {
      target.parse().run(sample);
    }
    var random = new Random(seed);
    var mutator = new Mutator(random, target.words());
    List<byte[]> corpus = new ArrayList<>(target.samples());
    Set<String> refusals = new HashSet<>();
    long inputs = 0;
    long read = 0;
    long cpuStart = threads.getCurrentThreadCpuTime();
    attempt = new Attempt(new byte[0], cpuStart);
    Thread worker = Thread.currentThread();
    Thread watchdog = Thread.ofPlatform().daemon().start(() -> watch(worker));
    for (long start = System.nanoTime(); System.nanoTime() - start < duration.toNanos(); inputs++) {
      byte[] input = mutator.mutate(random.nextBoolean() ? corpus : target.samples());
      attempt = new Attempt(input, threads.getCurrentThreadCpuTime());
      boolean promising = false;
      try {
        target.parse().run(input);
        promising = ++read % 10 == 0;
      } catch (Exception | StackOverflowError | OutOfMemoryError e) {
        if (target.refusal().isInstance(e)) {
          promising = refusals.add(placeOf(e, 3));
        } else if (failures.add(placeOf(e, 1))) {
          save(input, Ascii.truncate(e.toString(), 120, "...") + ", " + placeOf(e, 1));
        }
      }
      if (promising && input.length <= LONGEST_KEPT_BYTES) {
        if (corpus.size() == MOST_CORPUS) {
          corpus.remove(random.nextInt(MOST_CORPUS));
        }
        corpus.add(input);
      }
    }
    watchdog.interrupt();
    ObjectNode result = JsonNodeFactory.instance.objectNode().put("parser", name());
    result.put("inputs", inputs).put("read", read).put("kinds_of_refusal", refusals.size());
    result.put("cpu_seconds", (threads.getCurrentThreadCpuTime() - cpuStart) / 1_000_000_000);
    return result.put("failures", failures.size());
  }

  /** A parser that spins cannot be stopped, so the process is. */
  private void watch(Thread worker) {
    try {
      while (true) {
        Thread.sleep(1000);
        long cpuNanos = threads.getThreadCpuTime(worker.threadId());
        Attempt running = attempt;
        if (cpuNanos - running.cpuNanosAtStart() > MOST_CPU_TIME.toNanos()) {
          save(running.input(), "still running after " + MOST_CPU_TIME);
          Runtime.getRuntime().halt(1);
        }
      }
    } catch (InterruptedException | IOException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The exception's class and its first few frames in our code. */
  private static String placeOf(Throwable thrown, int frames) {
    return thrown.getClass().getSimpleName()
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.otparrivals"))
            .limit(frames)
            .toList();
  }

  private void save(byte[] input, String failure) throws IOException {
    Path file = out.resolve("%s-%08x".formatted(name(), Arrays.hashCode(input)));
    Files.createDirectories(out);
    Files.write(file, input);
    print(file + ": " + failure);
  }

  private String name() {
    return parser.name().toLowerCase(Locale.ROOT);
  }

  private void print(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
