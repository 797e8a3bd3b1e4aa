package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.simulation.SimulatedCity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Workers, a planner and a real broker on loopback. The last line is JSON. */
@Command(
    name = "cluster",
    description = {
      "Kills a Kafka worker, adds one and restarts the broker, then measures the workers' CPU time.",
      "Exits with 1 if a plan fails, a visit is lost or doubled, or recovery takes over 60 s."
    })
public final class ClusterBench implements Callable<Integer> {
  private static final int WARM_UP_CYCLES = 20;
  private static final int CYCLES = 20;

  /** The halves of the benchmark. */
  enum Part {
    FAILURES,
    CPU
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--vehicles", description = "The simulated fleet (default: ${DEFAULT-VALUE}).")
  private int vehicles = 5000;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "A bundle; without one the default set is trained on a simulated city.")
  private @Nullable Path models;

  @Option(names = "--only", paramLabel = "PART", description = "failures or cpu.")
  private @Nullable Part only;

  @Option(
      names = "--keep",
      paramLabel = "DIR",
      description = "A new folder in which the processes' files and logs are left.")
  private @Nullable Path kept;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (vehicles < 1) {
      throw new BadInputException("--vehicles must be at least 1");
    }
    Path scratch =
        kept == null
            ? Files.createTempDirectory("arrivals-cluster")
            : Files.createDirectory(kept.toAbsolutePath());
    ObjectNode figures = JsonNodeFactory.instance.objectNode().put("vehicles", vehicles);
    boolean held = true;
    try (LocalBroker broker = new LocalBroker(scratch.resolve("broker"), Map.of())) {
      Path bundle = models == null ? FleetCity.train(scratch.resolve("bundle")) : models;
      SimulatedCity city = FleetCity.build(vehicles);
      if (only != Part.CPU) {
        try (var cluster = new BenchCluster(scratch.resolve("failures"), city, bundle, broker)) {
          held = new FailureTrial(cluster, city, broker, spec.commandLine().getErr()).run(figures);
        }
      }
      for (int workers : only == Part.FAILURES ? List.<Integer>of() : List.of(1, 2, 4)) {
        try (var cluster =
            new BenchCluster(scratch.resolve("cpu" + workers), city, bundle, broker)) {
          measureCpu(cluster, workers, broker, figures);
        }
      }
    } finally {
      if (kept == null) {
        MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    }
    spec.commandLine().getOut().println(figures.put("load", Timings.readLoad()));
    spec.commandLine().getOut().flush();
    return held ? 0 : 1;
  }

  /** The clock waits for the slowest worker, so none skips a round when they share a few cores. */
  private static void measureCpu(
      BenchCluster cluster, int workers, LocalBroker broker, ObjectNode figures)
      throws IOException, InterruptedException {
    for (int worker = 0; worker < workers; worker++) {
      cluster.addWorker();
    }
    cluster.awaitBalance();
    runCycles(cluster, WARM_UP_CYCLES);
    List<Duration> before = cluster.workers().stream().map(ChildServer::cpuTime).toList();
    Duration brokerBefore = broker.cpuTime();
    runCycles(cluster, CYCLES);
    ObjectNode result = figures.putObject("workers_" + workers);
    result.put("broker_cpu_seconds", perCycle(broker.cpuTime().minus(brokerBefore)));
    ArrayNode each = result.putArray("workers");
    for (int i = 0; i < workers; i++) {
      ChildServer worker = cluster.workers().get(i);
      double seconds = perCycle(worker.cpuTime().minus(before.get(i)));
      JsonNode status = worker.status();
      each.addObject()
          .put("leader", status.at("/kafka/leader").asBoolean())
          .put("vehicles", status.path("vehicles").asInt())
          .put("cpu_seconds", seconds);
    }
  }

  private static void runCycles(BenchCluster cluster, int cycles)
      throws IOException, InterruptedException {
    for (int cycle = 0; cycle < cycles; cycle++) {
      cluster.clock().standAt(cluster.clock().seconds() + FleetCity.POLL_SECONDS);
      for (ChildServer worker : cluster.workers()) {
        worker.awaitStatus(
            "a cycle",
            status -> status.path("ageSeconds").asInt(Integer.MAX_VALUE) < FleetCity.POLL_SECONDS);
      }
    }
  }

  private static double perCycle(Duration cpuTime) {
    return Timings.round(cpuTime.toMillis() / 1000.0 / CYCLES);
  }
}
