package org.otparrivals.cli;

import com.google.common.base.Stopwatch;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.Endpoint;
import org.otparrivals.history.FeedRecorder;
import org.otparrivals.input.BadInputException;
import org.otparrivals.polling.Poller;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Saves live feeds for later backtests. */
@Command(
    name = "record",
    description = "Saves a live GTFS-Realtime feed into a folder that --history reads.")
final class RecordCommand implements Callable<Integer> {
  private static final Duration LONGEST_NAP = Duration.ofSeconds(1);

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private FeedOptions feeds = new FeedOptions();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to add the messages to.")
  private Path out = Path.of("");

  @Option(
      names = "--for",
      paramLabel = "DURATION",
      description = "Stop after this long, such as PT2H or P7D (default: at Ctrl-C).")
  private @Nullable Duration limit;

  private final Map<FeedRecorder, String> shown = new HashMap<>();

  @Override
  public Integer call() throws InterruptedException {
    Map<String, Endpoint> endpoints = feeds.listEndpoints();
    List<FeedRecorder> recorders = new ArrayList<>();
    try {
      endpoints.forEach((name, endpoint) -> recorders.add(new FeedRecorder(name, endpoint, out)));
      // Each poller knows when it is due, so this loop only has to call them often enough.
      record(
          recorders,
          endpoints.values().stream()
              .map(Endpoint::frequency)
              .reduce(LONGEST_NAP, (a, b) -> a.compareTo(b) < 0 ? a : b));
    } finally {
      recorders.forEach(FeedRecorder::close);
    }
    for (FeedRecorder recorder : recorders) {
      if (recorder.savedCount() == 0) {
        throw new BadInputException(
            recorder.name()
                + ": nothing recorded: "
                + recorder.poller().findProblem().orElse("no answer yet"));
      }
      spec.commandLine()
          .getOut()
          .println(recorder.savedCount() + " messages of " + recorder.name() + " saved in " + out);
    }
    return 0;
  }

  private void record(List<FeedRecorder> recorders, Duration tick) throws InterruptedException {
    List<Poller> pollers = recorders.stream().map(FeedRecorder::poller).toList();
    Stopwatch whole = Stopwatch.createStarted();
    do {
      Stopwatch round = Stopwatch.createStarted();
      Poller.askAll(pollers, System.currentTimeMillis(), tick);
      for (FeedRecorder recorder : recorders) {
        recorder.collect(Instant.now());
        show(recorder);
      }
      Thread.sleep(tick.minus(round.elapsed()));
    } while (limit == null || whole.elapsed().compareTo(limit) < 0);
  }

  /** A line whenever a feed starts or stops working. */
  private void show(FeedRecorder recorder) {
    String state =
        recorder.poller().findProblem().orElse(recorder.savedCount() > 0 ? "recording" : "asking");
    if (!state.equals(shown.put(recorder, state))) {
      PrintWriter err = spec.commandLine().getErr();
      err.println(
          Instant.ofEpochSecond(Instant.now().getEpochSecond())
              + " "
              + recorder.name()
              + ": "
              + state);
      err.flush();
    }
  }
}
