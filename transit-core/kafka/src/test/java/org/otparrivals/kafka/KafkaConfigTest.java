package org.otparrivals.kafka;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ModelLibrary;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.timetable.Timetable;

class KafkaConfigTest {
  private static final Timetable TIMETABLE = CityPlan.tiny().build().timetable();

  @Test
  void aListOfBrokersMayStandForTheSection() {
    assertThat(parse("kafka: \"a:1, b:2\"").kafka().bootstrapServers(), contains("a:1", "b:2"));
  }

  @Test
  void settingsThatCannotWorkAreRefusedByName() {
    Map.of(
            "kafka: \"localhost\"", "host:port",
            "kafka: \"a:1\", follow: \"http://127.0.0.1:1\"", "either follow or kafka",
            "kafka: { bootstrapServers: \"a:1\", topicPrefix: \"a b\" }", "topicPrefix",
            "kafka: { bootstrapServers: \"a:1\", feedTopics: { town: \"t\" } }", "feedTopics",
            "kafka: { bootstrapServers: \"a:1\", consumer: { \"group.id\": \"g\" } }", "group.id",
            "kafka: { bootstrapServers: \"a:1\", producer: { \"linger.ms\": \"long\" } }",
                "linger.ms",
            "kafka: { bootstrapServers: \"a:1\", frequency: \"PT10M\" }", "withdrawAfter")
        .forEach(
            (sections, named) ->
                assertThat(
                    assertThrows(BadInputException.class, () -> createWorker(sections))
                        .getMessage(),
                    containsString(named)));
  }

  @Test
  void theDeploymentsConfigsAreValid() throws IOException {
    for (String role : List.of("worker", "planner")) {
      Path folder = Path.of("../../config/deploy/kafka", role);
      String json = Files.readString(folder.resolve(ArrivalsConfig.FILE_NAME));

      ArrivalsConfig config =
          ArrivalsConfig.parse(json.replaceAll("\\$\\{\\w+}", "broker-of-this-test:9092"), folder);

      assertThat(config.kafka().bootstrapServers(), contains("broker-of-this-test:9092"));
    }
  }

  /** A source connects to nothing until it is started. */
  private static void createWorker(String sections) {
    ArrivalsConfig config = parse(sections);
    new KafkaSources()
        .createWorker(
            new FeedSetup(
                Path.of(""),
                config,
                config.feeds().getFirst(),
                ModelLibrary.NONE,
                ServiceClock.SYSTEM,
                new SimpleMeterRegistry()),
            TIMETABLE);
  }

  private static ArrivalsConfig parse(String sections) {
    return ArrivalsConfig.parse(
        "{ feeds: [ { feedId: \"city\", gtfs: \"gtfs.zip\" } ], history: { enabled: false }, %s }"
            .formatted(sections),
        Path.of(""));
  }
}
