package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;

class ForecastSourcesTest {
  @TempDir Path directory;
  private final List<BackgroundSource> sources = new ArrayList<>();

  @BeforeEach
  void writeFeeds() throws IOException {
    SourceRig.CITY.writeGtfs(directory.resolve("good.zip"));
    Files.writeString(directory.resolve("bad.zip"), "<html>");
  }

  @AfterEach
  void close() {
    sources.forEach(BackgroundSource::close);
  }

  @Test
  void unusableFeedShowsItsProblemAndLeavesTheOthersAlone() throws InterruptedException {
    create("bad", "good");
    sources.getFirst().start(_ -> {});
    SourceRig.await(sources.getFirst()::hasStarted);

    assertThat(
        sources.getFirst().status().at("/problems/0/message").asText(),
        containsString("bad.zip: is not a zip"));
    assertThat(sources.getFirst().forecast().listTrips(), is(empty()));
    assertThat(sources.getLast().timetable().listTrips(), is(not(empty())));
  }

  @Test
  void startFailsWhenNoFeedIsUsable() {
    assertThat(
        assertThrows(BadInputException.class, () -> create("bad")).getMessage(),
        containsString("bad.zip: is not a zip"));
  }

  @Test
  void secondServerOnTheSameDataIsRefusedUntilTheFirstHasStopped() {
    create("good");
    assertThat(
        assertThrows(BadInputException.class, () -> create("bad", "good")).getMessage(),
        containsString("in use by another server (process " + ProcessHandle.current().pid()));
    close();
    create("good");
  }

  private void create(String... feedIds) {
    List<String> feeds = new ArrayList<>();
    for (String id : feedIds) {
      feeds.add(
          "{feedId: \"%1$s\", gtfs: \"%1$s.zip\", vehiclePositions: \"file:vp.pb\"}".formatted(id));
    }
    var config = ArrivalsConfig.parse("{feeds: " + feeds + "}", directory);
    sources.addAll(ForecastSources.create(directory, config, ModelLibrary.NONE));
  }
}
