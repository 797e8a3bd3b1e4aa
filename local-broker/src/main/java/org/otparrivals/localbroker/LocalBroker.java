package org.otparrivals.localbroker;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/**
 * One Kafka broker in a process of its own. Kafka's in-process test kit listens on every interface
 * and cannot be killed, so this starts the same jars as Kafka's own scripts do.
 */
public final class LocalBroker implements AutoCloseable {
  private static final Duration START_PATIENCE = Duration.ofMinutes(3);
  private static final String HOST = "127.0.0.1";

  private final Path settingsFile;
  private final Path log;
  private final int port;
  private volatile Process process;

  /**
   * Returns once the broker serves. {@code settings} replace the defaults; the listener for clients
   * is called {@code CLIENT}.
   */
  public LocalBroker(Path directory, Map<String, String> settings)
      throws IOException, InterruptedException {
    settingsFile = Files.createDirectories(directory).resolve("server.properties");
    log = directory.resolve("broker.log");
    Properties all;
    try (ServerSocket client = bindFreePort();
        ServerSocket internal = bindFreePort();
        ServerSocket controller = bindFreePort()) {
      port = client.getLocalPort();
      all = defaults(port, internal.getLocalPort(), controller.getLocalPort());
    }
    all.put("log.dirs", directory.resolve("data").toString());
    all.putAll(settings);
    try (OutputStream out = Files.newOutputStream(settingsFile)) {
      all.store(out, null);
    }
    String cluster = "b3RwLWFycml2YWxzLXRlcw";
    process =
        launch("kafka.tools.StorageTool", "format", "-t", cluster, "-c", settingsFile.toString());
    if (process.waitFor() != 0) {
      throw new IOException("the broker's folder was not formatted:\n" + Files.readString(log));
    }
    start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::kill));
  }

  /** For {@code bootstrap.servers}. */
  public String address() {
    return HOST + ":" + port;
  }

  /** Starts it again after {@link #kill}, with the same data and address. */
  public void start() throws IOException, InterruptedException {
    process = launch("kafka.Kafka", settingsFile.toString());
    Instant deadline = Instant.now().plus(START_PATIENCE);
    while (!Files.readString(log).contains("Kafka Server started")) {
      if (process.waitFor(Duration.ofMillis(100)) || Instant.now().isAfter(deadline)) {
        kill();
        throw new IOException("the broker did not start:\n" + Files.readString(log));
      }
    }
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** The processor time since its last start. */
  public Duration cpuTime() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  @Override
  public void close() {
    kill();
  }

  private static Properties defaults(int client, int internal, int controller) {
    Properties settings = new Properties();
    settings.put("node.id", "1");
    settings.put("process.roles", "broker,controller");
    settings.put(
        "listeners",
        "CLIENT://%s:%d,INTERNAL://%s:%d,CONTROLLER://%s:%d"
            .formatted(HOST, client, HOST, internal, HOST, controller));
    settings.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "INTERNAL");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", "1@" + HOST + ":" + controller);
    settings.put("auto.create.topics.enable", "false");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("log.cleaner.dedupe.buffer.size", "" + (8 << 20));
    return settings;
  }

  private static ServerSocket bindFreePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.ofLiteral(HOST));
  }

  private Process launch(String... mainAndArguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    try (InputStream jars = LocalBroker.class.getResourceAsStream("classpath.txt")) {
      command.add("-cp");
      command.add(new String(Objects.requireNonNull(jars).readAllBytes(), StandardCharsets.UTF_8));
    }
    command.addAll(List.of(mainAndArguments));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
