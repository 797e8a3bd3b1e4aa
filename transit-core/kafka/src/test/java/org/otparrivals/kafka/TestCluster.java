package org.otparrivals.kafka;

import static org.hamcrest.MatcherAssert.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.hamcrest.Matcher;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.live.ModelLibrary;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** Workers and planners in this process, on one feed of a simulated city and one moving clock. */
final class TestCluster implements ServiceClock, AutoCloseable {
  static final SimulatedCity CITY = CityPlan.tiny().withRoutes(4, 7).build();
  static final long START = CITY.timetable().dayStart(CITY.firstDate()) + 7 * 3600;
  static final String PASSWORD = "correct horse battery";

  private final Path directory;
  private final Path trustStore;
  private final String kafka;
  private final String prefix;
  private final List<BackgroundSource> sources = new ArrayList<>();
  private KafkaProducer<String, byte[]> agency;
  private volatile long now = START;

  TestCluster(Path directory, String address, Path trustStore) {
    this.directory = directory;
    this.trustStore = trustStore;
    prefix = "test" + UUID.randomUUID();
    kafka =
        """
        bootstrapServers: "%s", topicPrefix: "%s", partitions: 4, frequency: "PT0.3S", replay: "PT3S",
        consumer: { "heartbeat.interval.ms": 200 }
        """
            .formatted(address, prefix);
    CITY.writeGtfs(directory.resolve("gtfs.zip"));
  }

  static String jaas(String password) {
    return "org.apache.kafka.common.security.plain.PlainLoginModule required username='arrivals' password='%s';"
        .formatted(password);
  }

  static <T> T await(Supplier<T> value, Matcher<? super T> wanted) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    T last = value.get();
    for (; !wanted.matches(last) && System.nanoTime() < deadline; last = value.get()) {
      Thread.sleep(50);
    }
    assertThat(last, wanted);
    return last;
  }

  FeedSetup setup(String name, String jaas) {
    String json =
        """
        { feeds: [ { feedId: "by ø", gtfs: "gtfs.zip" } ], dataDirectory: "%s",
          kafka: { %s, properties: {
            "security.protocol": "SASL_SSL", "sasl.mechanism": "PLAIN", "sasl.jaas.config": "%s",
            "ssl.truststore.location": %s, "ssl.truststore.password": "%s" } } }
        """
            .formatted(name, kafka, jaas, new TextNode(trustStore.toString()), PASSWORD);
    ArrivalsConfig config = ArrivalsConfig.parse(json, directory);
    return new FeedSetup(
        directory,
        config,
        config.feeds().getFirst(),
        ModelLibrary.NONE,
        this,
        new SimpleMeterRegistry());
  }

  FeedSetup setup(String name) {
    return setup(name, jaas(PASSWORD));
  }

  BackgroundSource startWorker(String name) {
    return start(new KafkaSources().createWorker(setup(name), CITY.timetable()));
  }

  BackgroundSource startPlanner(String jaas) {
    return start(ForecastSources.create(setup("planner", jaas), null));
  }

  /** Writes to the feed's input topic, as an agency would. */
  void write(String key, byte[] message) {
    if (agency == null) {
      agency = new Clients(setup("agency")).openWriter();
    }
    agency.send(new ProducerRecord<>(prefix + ".by_20_C3_B8.gtfs-realtime", key, message));
  }

  void setTime(long time) {
    now = time;
  }

  @Override
  public long millis() {
    return 1000 * now;
  }

  @Override
  public void sleepUntil(long millis) throws InterruptedException {
    Thread.sleep(200);
  }

  @Override
  public void close() {
    sources.forEach(BackgroundSource::close);
    if (agency != null) {
      agency.close();
    }
  }

  private BackgroundSource start(BackgroundSource source) {
    sources.add(source);
    source.start(_ -> {});
    return source;
  }
}
