package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasKey;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.live.SourceRig.at;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Models;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.TextFile;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.timetable.Timetable;

/** A bundle here is a folder with a file that says how its one model behaves. */
@Tag("slow")
class BundleLoaderTest {
  @TempDir Path directory;
  private final Semaphore gate = new Semaphore(0);
  private final Set<String> closed = ConcurrentHashMap.newKeySet();
  private final Set<String> routesAsked = ConcurrentHashMap.newKeySet();
  private SourceRig rig;

  @BeforeEach
  void prepare() throws IOException {
    rig = new SourceRig(directory);
    rig.feedSettings = "bundle: \"first\"";
    rig.library = new Library();
  }

  @AfterEach
  void stop() {
    gate.release(1000);
    rig.close();
  }

  @Test
  void corruptBundleLeavesTheSimplePredictorsUntilItIsMended() throws Exception {
    write("first", "corrupt");
    rig.start(at(0, "07:00"));
    assertThat(rig.problems().get("bundle"), is("damaged; going on with the simple predictors"));
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    write("first", "sound");
    rig.runUntil(() -> rig.status("/bundle/name").asText().equals("first"));
    assertThat(rig.problems(), anEmptyMap());
  }

  @Test
  void shelfDecidesTheBundleWithoutARestartAndTheOldOneIsClosed() throws Exception {
    write("first", "sound");
    rig.start(at(0, "07:00"));
    write("arrivals-data/f/models/night", "sound");
    Files.writeString(
        directory.resolve("arrivals-data/f/models/shelf.json"),
        "{\"format\": 1, \"inUse\": \"night\", \"bundles\": [\"night\"], \"attempts\": []}");
    rig.runUntil(() -> rig.status("/bundle/name").asText().equals("night"));
    SourceRig.await(() -> closed.equals(Set.of("first")));
    BundleShelf.of(rig.setup.config(), rig.setup.feed()).rollBack(null, _ -> {});
    rig.runUntil(() -> rig.status("/bundle/name").asText().equals("first"));
    assertThat(rig.status("/withdrawals").asInt(), is(0));
  }

  @Test
  void failingModelIsReportedAndTheRestGoOn() throws Exception {
    write("first", "failing");
    rig.start(at(0, "07:00")).runFor(30);
    assertThat(rig.problems().get("model"), containsString("net: java.lang.IllegalStateException"));
    assertThat(rig.source.forecast().listTrips(), not(empty()));
    SourceRig.await(
        () ->
            rig
                .meters
                .find("arrivals.fallbacks")
                .tags("model", "net", "cause", "failed")
                .functionCounters()
                .stream()
                .anyMatch(counter -> counter.count() == 3));
  }

  @Test
  void hangingModelIsShedAndNoWorkQueuesBehindIt() throws Exception {
    write("first", "hanging");
    rig.settings = "forecast: { modelBudget: \"PT0.05S\" }";
    rig.start(at(0, "07:00")).runFor(300);
    assertThat(rig.problems().get("model"), containsString("net: left out"));
    assertThat(rig.heard, hasSize(21));
    SourceRig.await(() -> gate.getQueueLength() == 1);
  }

  @Test
  void modelRunsOnlyOnItsRoutesAndInItsHours() throws Exception {
    write("first", "sound");
    rig.settings = "models: [ { name: \"net\", routes: \"r2\", hours: \"07:05-09:00\" } ]";
    rig.start(at(0, "07:00")).runFor(285);
    assertThat(routesAsked, empty());
    rig.runFor(15);
    assertThat(routesAsked, contains("r2"));
  }

  @Test
  void nightlyPrunesOldDaysAndSparesRareOnes() throws Exception {
    rig.feedSettings = "";
    rig.settings = "history: { retention: \"P2D\" }";
    List<StopVisit> visits = new ArrayList<>();
    SourceRig.CITY
        .visits(SourceRig.MONDAY, SourceRig.MONDAY.plusDays(4))
        .read(visit -> visits.add((StopVisit) visit), _ -> {});
    try (HistoryStore history = HistoryStore.open(rig.historyFile())) {
      history.record(List.of(), visits);
      rig.start(at(5, "03:29"));
      assertThat(history.listServiceDates(), hasSize(5));
      // A restart soon after the hour makes up for the night, in its very first cycle.
      rig.start(at(5, "04:00"));
      rig.runUntil(() -> !rig.status("/retraining/running").asBoolean());
      assertThat(
          history.listServiceDates().stream().map(LocalDate::getDayOfMonth).toList(),
          contains(4, 6, 7));
      assertThat(rig.problems(), not(hasKey("retention")));
    }
  }

  private void write(String bundle, String behaviour) throws IOException {
    Files.writeString(
        Files.createDirectories(directory.resolve(bundle)).resolve("model"), behaviour);
  }

  private final class Library implements ModelLibrary {
    @Override
    public List<String> listModelNames() {
      return List.of("net");
    }

    @Override
    public DayTypes readCalendars(FeedSetup setup, ZoneId zone) {
      return date ->
          date.getDayOfMonth() == 4
              ? new DayType(date.getDayOfWeek(), DayType.HOLIDAY, "Carnival")
              : DayType.normal(date.getDayOfWeek());
    }

    @Override
    public LoadedBundle load(FeedSetup setup, Path bundle, Timetable timetable) {
      String behaviour = TextFile.read(bundle.resolve("model"));
      if (behaviour.equals("corrupt")) {
        throw new BadInputException("damaged");
      }
      return new Scripted(bundle.getFileName().toString(), behaviour);
    }

    @Override
    public Optional<String> findTrainerClass() {
      return Optional.empty();
    }
  }

  private final class Scripted implements LoadedBundle, Predictor {
    private final String bundle;
    private final String behaviour;

    Scripted(String bundle, String behaviour) {
      this.bundle = bundle;
      this.behaviour = behaviour;
    }

    @Override
    public String name() {
      return "net";
    }

    @Override
    public List<Prediction> predict(List<Outlook> trips) {
      switch (behaviour) {
        case "failing" -> throw new IllegalStateException();
        case "hanging" -> gate.acquireUninterruptibly();
        default -> trips.forEach(trip -> routesAsked.add(trip.run().pattern().route().id()));
      }
      return trips.stream().map(Outlook::usual).toList();
    }

    @Override
    public Models models() {
      return new Models(List.of(this), null);
    }

    @Override
    public DayTypes dayTypes() {
      return DayTypes.WEEKDAYS;
    }

    @Override
    public void describe(ObjectNode status) {
      status.put("behaviour", behaviour);
    }

    @Override
    public void close() {
      closed.add(bundle);
    }
  }
}
