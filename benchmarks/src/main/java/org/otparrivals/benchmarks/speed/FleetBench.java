package org.otparrivals.benchmarks.speed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.live.LiveSource;
import org.otparrivals.realtime.TripUpdatesFeed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** One fleet of {@link SpeedBench}: its cycles, its memory, and stock OTP on the same updates. */
@Command(name = "fleet", hidden = true, description = "Times one fleet in this JVM.")
public final class FleetBench implements Callable<Integer> {
  private static final int WARM_UP_CYCLES = 8;
  private static final int STOCK_CYCLES = 4;
  private static final int PROFILED_CYCLES = 4;
  private static final long MEGABYTE = 1 << 20;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR")
  private Path directory = Path.of("");

  @Option(names = "--models", required = true)
  private Path models = Path.of("");

  @Option(names = "--vehicles", required = true)
  private int vehicles;

  @Option(names = "--cycles")
  private int cycles = 12;

  @Option(names = "--stock", description = "Also time stock OTP on the same updates.")
  private boolean stock;

  private final ObjectNode figures = JsonNodeFactory.instance.objectNode();

  @Override
  public Integer call() throws Exception {
    Fleet fleet = new Fleet(directory, vehicles, models);
    // The simulator's own day is not the extension's memory.
    fleet.poll();
    long otpAlone = megabytesInUse();
    try (LiveSource source = fleet.openSource()) {
      double cycleSeconds = timeCycles(fleet, source);
      figures.put("added_mb_" + vehicles, megabytesInUse() - otpAlone);
      figures.set("cycle_percent_" + vehicles, profileCycles(fleet, source));
      if (stock) {
        double stockSeconds = timeStockOtp(fleet, source);
        figures.put("stock_apply_seconds_" + vehicles, Timings.round(stockSeconds));
        figures.put("cycle_vs_stock_" + vehicles, Timings.round(cycleSeconds / stockSeconds));
      }
    }
    spec.commandLine().getOut().println(figures);
    return 0;
  }

  private double timeCycles(Fleet fleet, LiveSource source) throws Exception {
    Timings whole = new Timings();
    Timings writing = new Timings();
    for (int cycle = -WARM_UP_CYCLES; cycle < cycles; cycle++) {
      byte[] feed = fleet.poll();
      Timings write = cycle < 0 ? new Timings() : writing;
      (cycle < 0 ? new Timings() : whole)
          .time(
              () -> {
                Forecast forecast = source.cycle(feed);
                write.time(() -> fleet.publish(forecast));
              });
    }
    ObjectNode status = source.status();
    spec.commandLine().getErr().println(status.get("models"));
    if (!status.path("problems").isEmpty()
        || !EngineSettings.isTrainedBlend(status.path("blend").asText())) {
      throw new IllegalStateException("not a whole cycle: " + status);
    }
    figures.put("cycle_seconds_" + vehicles, Timings.round(whole.median()));
    figures.put("slowest_cycle_seconds_" + vehicles, Timings.round(whole.percentile(100)));
    figures.put("write_seconds_" + vehicles, Timings.round(writing.median()));
    figures.put("vehicles_" + vehicles, status.path("vehicles").asLong());
    figures.put("trips_" + vehicles, source.forecast().listTrips().size());
    return whole.median();
  }

  /** Sampling slows a cycle down, so these are not among those that are timed. */
  private static ObjectNode profileCycles(Fleet fleet, LiveSource source) throws Exception {
    CycleProfile profile = new CycleProfile();
    for (int cycle = 0; cycle < PROFILED_CYCLES; cycle++) {
      byte[] feed = fleet.poll();
      profile.sample(() -> fleet.publish(source.cycle(feed)));
    }
    return profile.toPercents();
  }

  /** From the bytes of our own TripUpdates to times written by OTP's own adapter. */
  private static double timeStockOtp(Fleet fleet, LiveSource source) throws Exception {
    fleet.publish(Forecast.empty(fleet.seconds()));
    Timings stock = new Timings();
    for (int cycle = -STOCK_CYCLES; cycle < STOCK_CYCLES; cycle++) {
      byte[] updates = new TripUpdatesFeed().encode(source.cycle(fleet.poll()), fleet.seconds());
      (cycle < 0 ? new Timings() : stock)
          .time(
              () ->
                  fleet.planner().applyAsStockOtp(FleetCity.FEED, FeedMessage.parseFrom(updates)));
    }
    return stock.median();
  }

  /** The live heap, and what is resident beside the heap: TensorFlow, SQLite, compiled code. */
  private static long megabytesInUse() throws InterruptedException {
    System.gc();
    // The collector hands freed pages back in the background.
    Thread.sleep(Duration.ofSeconds(5));
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    long resident = ChildJvm.readMegabytes(ProcessHandle.current().pid(), "VmRSS");
    return heap.getUsed() / MEGABYTE + resident - heap.getCommitted() / MEGABYTE;
  }
}
