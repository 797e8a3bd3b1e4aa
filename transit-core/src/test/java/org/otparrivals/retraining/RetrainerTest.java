package org.otparrivals.retraining;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

@Tag("slow")
class RetrainerTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate NIGHT = CITY.firstDate().plusDays(4);

  @TempDir Path directory;
  private BundleShelf shelf;

  /** Stands in for the training, and does what a file beside the config says. */
  static final class Child {
    static void main(String[] arguments) throws Exception {
      CappedProcess.bindToParent();
      TrainingJob job = TrainingJob.parse(arguments);
      Files.createDirectories(job.candidate());
      switch (Files.readString(job.directory().resolve("script"))) {
        case "crash" -> throw new IllegalStateException("the child's own words");
        case "hang" -> Thread.sleep(Duration.ofMinutes(5));
        case "fill the heap" -> ByteBuffer.allocate(200 << 20).put((byte) 1);
        case "fill native memory" -> {
          Arena.global().allocate(400 << 20).fill((byte) 1);
          Thread.sleep(Duration.ofMinutes(5));
        }
        case "lose" -> job.writeVerdict(new Attempt(job.name(), Attempt.Result.REJECTED, "worse"));
        default -> job.writeVerdict(new Attempt(job.name(), Attempt.Result.PROMOTED, "better"));
      }
    }
  }

  @BeforeEach
  void recordFourDays() {
    List<StopVisit> visits = new ArrayList<>();
    CITY.visits(CITY.firstDate(), NIGHT.minusDays(1))
        .read(visit -> visits.add((StopVisit) visit), _ -> {});
    try (HistoryStore history =
        HistoryStore.open(directory.resolve("arrivals-data/f/history.db"))) {
      history.record(List.of(), visits);
    }
  }

  @Test
  void onlyAWinnerIsPutInUseAndOldBundlesMakeRoom() throws IOException {
    assertThat(run(-1, "win", "").result(), is(Attempt.Result.SKIPPED));
    run(0, "win", "");
    run(1, "lose", "");
    assertThat(shelf.read().inUse(), is("2025-03-07"));
    run(2, "win", "");
    shelf.rollBack(null, _ -> {});
    run(3, "win", "keepBundles: 2");
    assertThat(shelf.read().bundles(), contains("2025-03-07", "2025-03-10"));
    try (Stream<Path> folders = Files.list(shelf.directory()).filter(Files::isDirectory)) {
      assertThat(folders.count(), is(2L));
    }
    assertThat("a night is not repeated", run(3, "crash", "").reason(), is("better"));
  }

  @Test
  void childThatCrashesOrHangsChangesNothing() throws IOException {
    assertThat(run(0, "crash", "").reason(), containsString("exit code 1"));
    assertThat(
        Files.readString(shelf.directory().resolve("training.log")),
        containsString("the child's own words"));
    assertThat(run(1, "hang", "timeout: \"1s\"").reason(), containsString("retraining.timeout"));
    assertThat(shelf.findBundleInUse(), is(Optional.empty()));
    assertThat(Files.exists(shelf.directory().resolve("training")), is(false));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void childIsStoppedAtItsCapInsideOrOutsideTheHeap() throws IOException {
    assertThat(
        run(0, "fill the heap", "memoryMegabytes: 256").reason(), containsString("cap of 256 MB"));
    assertThat(
        run(1, "fill native memory", "memoryMegabytes: 256").reason(),
        containsString("cap of 256 MB"));
  }

  @Test
  void childUnpacksTensorFlowWhereThePlannerDoesButTakesNoOtherOption() {
    String cache = "-Dorg.bytedeco.javacpp.cachedir=/var/cache/otp";
    assertThat(
        CappedProcess.listInherited(
            List.of(
                "-Xmx8g",
                cache,
                "-Dcom.sun.management.jmxremote.port=9010",
                "-Duser.timezone=UTC")),
        contains(cache, "-Duser.timezone=UTC"));
  }

  @Test
  void shelfOfFormatOneOpensAndANewerOneIsRefusedByName() throws IOException {
    run(-1, "win", "");
    Path index = shelf.directory().resolve("shelf.json");
    Files.writeString(
        index,
        """
        { "format": 1, "inUse": "a", "bundles": ["a"],
          "attempts": [ { "name": "a", "result": "promoted", "reason": "better" } ] }
        """);
    assertThat(shelf.findBundleInUse(), is(Optional.of(shelf.directory().resolve("a"))));
    Files.writeString(index, "{ \"format\": 2 }");
    assertThat(
        assertThrows(BadInputException.class, shelf::read).getMessage(),
        containsString("format 2"));
    Files.writeString(index, "");
    assertThat(
        assertThrows(BadInputException.class, shelf::read).getMessage(), containsString("damaged"));
  }

  private Attempt run(int night, String script, String settings) throws IOException {
    Files.writeString(directory.resolve("script"), script);
    ArrivalsConfig config =
        ArrivalsConfig.parse(
            "{ feeds: [ { feedId: \"f\", gtfs: \"g\" } ], retraining: { " + settings + " } }",
            directory);
    FeedConfig feed = config.feeds().getFirst();
    shelf = BundleShelf.of(config, feed);
    try (Retrainer retrainer = new Retrainer(directory, config, feed, Child.class.getName())) {
      return retrainer.run(NIGHT.plusDays(night));
    }
  }
}
