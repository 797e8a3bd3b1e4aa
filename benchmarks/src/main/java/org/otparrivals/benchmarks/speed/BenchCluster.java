package org.otparrivals.benchmarks.speed;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.localbroker.LocalBroker;
import org.otparrivals.simulation.SimulatedCity;

/** Workers on one set of topics, each in a JVM of its own, with their feed and their clock. */
final class BenchCluster implements AutoCloseable {
  static final int PARTITIONS = 12;

  private final Path directory;
  private final SimulatedCity city;
  private final @Nullable Path bundle;
  private final String kafka;
  private final FileClock clock;
  private final FeedServer feeds;
  private final URI positions;
  private final List<ChildServer> workers = new ArrayList<>();
  private final List<ChildServer> started = new ArrayList<>();

  /** The folder's name is also the prefix of the topics. The clock stands at full service. */
  BenchCluster(Path directory, SimulatedCity city, @Nullable Path bundle, LocalBroker broker)
      throws IOException {
    this.directory = Files.createDirectories(directory);
    this.city = city;
    this.bundle = bundle;
    kafka =
        "kafka: { bootstrapServers: \"%s\", topicPrefix: \"%s\", partitions: %d }"
            .formatted(broker.address(), directory.getFileName(), PARTITIONS);
    clock = new FileClock(directory.resolve("clock"));
    clock.standAt(city.fullServiceAt(city.firstDate()));
    feeds = new FeedServer();
    positions = feeds.addPositions("positions", city, clock);
  }

  FileClock clock() {
    return clock;
  }

  List<ChildServer> workers() {
    return List.copyOf(workers);
  }

  String nameTopic(String kind) {
    return directory.getFileName() + "." + FleetCity.FEED + "." + kind;
  }

  void addWorker() throws IOException {
    workers.add(note(ChildServer.serve(writeFolder(), listOptions())));
  }

  ChildServer addPlanner() throws IOException {
    return note(ChildServer.plan(writeFolder(), listOptions()));
  }

  void kill(ChildServer worker) {
    workers.remove(worker);
    worker.close();
  }

  /** Waits until each worker forecasts an equal share of the partitions. */
  void awaitBalance() throws IOException, InterruptedException {
    for (ChildServer worker : workers) {
      worker.awaitStatus(
          "a share of the partitions",
          status -> status.at("/kafka/partitions").size() == PARTITIONS / workers.size());
    }
  }

  @Override
  public void close() {
    started.forEach(ChildServer::close);
    feeds.close();
  }

  private ChildServer note(ChildServer process) {
    started.add(process);
    return process;
  }

  private Path writeFolder() throws IOException {
    Path folder = FleetCity.writeOtpFiles(city, directory.resolve("process" + started.size()), "");
    FleetCity.writeConfig(folder, bundle, positions, kafka);
    return folder;
  }

  private List<String> listOptions() {
    return Stream.concat(Stream.of("-Xmx3g"), clock.listOptions().stream()).toList();
  }
}
