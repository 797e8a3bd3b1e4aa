package org.otparrivals.setup;

import com.google.common.util.concurrent.Uninterruptibles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.config.Endpoint;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.live.LiveSource;
import org.otparrivals.live.LoadedBundle;
import org.otparrivals.observation.Observation;
import org.otparrivals.plugin.times.SavedGraph;
import org.otparrivals.polling.Relay;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.WalkTimes;

/** One feed's part of a {@link Checkup}. */
final class FeedCheckup {
  private static final int NOTICE_DAYS = 7;
  private static final Duration POLL = Duration.ofMillis(100);
  private static final String MEND_BUNDLE =
      "Make a new one with arrivals train, or go back with arrivals models rollback.";

  private final FeedSetup setup;
  private final List<OtpUpdater> updaters;
  private final Findings findings;

  /** {@code updaters} are those of OTP that the feed takes its realtime data from. */
  FeedCheckup(FeedSetup setup, List<OtpUpdater> updaters, Findings findings) {
    this.updaters = updaters;
    this.setup = setup;
    this.findings = findings;
  }

  void run(Optional<SavedGraph> graph) {
    Path walks = setup.feed().walkTimes();
    if (walks != null) {
      findings
          .attempt(
              subject("walk times"),
              "Write the file with arrivals walk-times, or remove walkTimes.",
              () -> WalkTimes.read(walks))
          .ifPresent(_ -> findings.pass(subject("walk times"), walks.toString()));
    }
    Path gtfs = setup.feed().gtfs();
    Optional<Timetable> found =
        gtfs == null
            ? findPlannersTimetable(graph)
            : findings.attempt(
                subjectOfTimetable(),
                "Set gtfs to the file that the graph was built from.",
                () -> GtfsLoader.load(gtfs, this::warnOfOmission));
    found.ifPresent(
        timetable -> {
          checkDates(timetable);
          graph.filter(_ -> gtfs != null).ifPresent(saved -> compare(timetable, saved));
          checkSources(timetable);
        });
  }

  /** The graph's, or else the one that the planner saved when it last started. */
  private Optional<Timetable> findPlannersTimetable(Optional<SavedGraph> graph) {
    if (graph.isPresent()) {
      return graph.filter(this::hasFeed).map(saved -> saved.readTimetable(setup.feed().feedId()));
    }
    Path saved = setup.config().timetableFile(setup.feed());
    String remedy =
        "Name the graph with --graph, or start OTP once so that it saves its timetable.";
    if (!Files.exists(saved)) {
      findings.warn(subjectOfTimetable(), "there is none to check the feed against yet", remedy);
      return Optional.empty();
    }
    return findings.attempt(subjectOfTimetable(), remedy, () -> GtfsLoader.load(saved));
  }

  private String subjectOfTimetable() {
    return subject(setup.feed().gtfs() == null ? "timetable" : "GTFS");
  }

  private void warnOfOmission(String omission) {
    findings.warn(subjectOfTimetable(), omission, "Mend the GTFS if those rows or trips matter.");
  }

  private void checkDates(Timetable timetable) {
    List<LocalDate> dates = timetable.listServiceDates();
    LocalDate today = timetable.dateAt(setup.clock().seconds());
    String remedy = "Get a current GTFS, and rebuild the graph from it.";
    if (dates.isEmpty()) {
      findings.fail(subjectOfTimetable(), "has no day with service", remedy);
      return;
    }
    String fact =
        timetable.listTrips().size() + " trips from " + dates.getFirst() + " to " + dates.getLast();
    if (today.isBefore(dates.getFirst()) || today.isAfter(dates.getLast())) {
      findings.fail(subjectOfTimetable(), fact + ", but today is " + today, remedy);
    } else if (ChronoUnit.DAYS.between(today, dates.getLast()) < NOTICE_DAYS) {
      findings.warn(subjectOfTimetable(), fact + ", so it ends within a week", remedy);
    } else {
      findings.pass(subjectOfTimetable(), fact);
    }
  }

  private boolean hasFeed(SavedGraph graph) {
    boolean known = graph.listFeedIds().contains(setup.feed().feedId());
    if (!known) {
      findings.fail(
          subject("graph"),
          "has no such feed, only " + graph.listFeedIds(),
          "Set feedId to one of those; transitFeeds in build-config.json gives the ids.");
    }
    return known;
  }

  private void compare(Timetable timetable, SavedGraph graph) {
    if (!hasFeed(graph)) {
      return;
    }
    String feedId = setup.feed().feedId();
    List<String> differences = graph.listDifferences(feedId, timetable, setup.clock().seconds());
    if (differences.isEmpty()) {
      findings.pass(subject("graph"), "has the same trips as the GTFS");
    } else {
      findings.warn(
          subject("graph"),
          String.join("; ", differences),
          "Rebuild the graph from this GTFS, or set gtfs to the graph's. Until then such trips keep OTP's times.");
    }
  }

  private void checkSources(Timetable timetable) {
    if (setup.config().follow() != null) {
      checkOthersForecast(
          "follow",
          "Start arrivals serve there with this GTFS, and check follow.urls and follow.headers.");
      return;
    }
    if (setup.config().kafka() != null) {
      checkOthersForecast(
          "kafka",
          "Start arrivals serve with this GTFS and kafka section, and check kafka.properties.");
      if (setup.listEndpoints().isEmpty()) {
        return;
      }
    }
    // A planner would relay its updaters, so the source needs no endpoint of its own.
    FeedSetup inPlanner =
        updaters.isEmpty()
            ? setup
            : setup.withRelays(
                List.of(new Relay("OTP", "OTP", Relay.Content.TRIP_UPDATES, null, () -> 0)));
    findings
        .attempt(
            subject("settings"), Checkup.MEND_CONFIG, () -> new LiveSource(inPlanner, timetable))
        .ifPresent(LiveSource::close);
    List<Observation> reports = new ArrayList<>();
    setup
        .listEndpoints()
        .forEach(
            (name, endpoint) ->
                reports.addAll(
                    new EndpointCheck(subject(name), timetable, setup, findings).run(endpoint)));
    updaters.forEach(updater -> reports.addAll(checkUpdater(updater, timetable)));
    if (!reports.isEmpty()) {
      CoverageCheck.run(subject("coverage"), setup, timetable, reports, findings);
    }
    findings
        .attempt(subject("bundle"), MEND_BUNDLE, () -> describeBundle(timetable))
        .ifPresent(fact -> findings.pass(subject("bundle"), fact));
  }

  private List<Observation> checkUpdater(OtpUpdater updater, Timetable timetable) {
    String subject = subject(updater.type());
    Optional<Optional<Endpoint>> polled =
        findings.attempt(
            subject,
            "Correct that updater, or set its variables here as they are set for OTP.",
            () -> updater.findEndpoint(setup.directory()));
    if (polled.isPresent() && polled.get().isEmpty()) {
      findings.pass(
          subject, "will be read through OTP; the running planner's status tells how it does");
    }
    return polled
        .flatMap(endpoint -> endpoint)
        .map(new EndpointCheck(subject, timetable, setup, findings)::run)
        .orElse(List.of());
  }

  /** Loads it as the planner would, which also checks its files. */
  private String describeBundle(Timetable timetable) {
    Optional<Path> folder = BundleShelf.of(setup.config(), setup.feed()).findBundleInUse();
    if (folder.isEmpty()) {
      return "no trained models yet, so forecasts will rest on usual and recent travel times";
    }
    try (LoadedBundle _ = setup.library().load(setup, folder.get(), timetable)) {
      Manifest manifest = Bundle.readManifest(folder.get());
      return folder.get()
          + " holds "
          + manifest.listModelNames()
          + ", trained to "
          + manifest.data().lastDate();
    } catch (LinkageError e) {
      throw new BadInputException(folder.get() + ": TensorFlow does not load: " + e, e);
    }
  }

  /** Reads it once as a planner would, which writes nothing. */
  private void checkOthersForecast(String section, String remedy) {
    try (BackgroundSource source = ForecastSources.create(setup, null)) {
      source.start(_ -> {});
      while (source.readStatus().details() == null && source.readStatus().problems().isEmpty()) {
        Uninterruptibles.sleepUninterruptibly(POLL);
      }
      String problems =
          source.readStatus().problems().stream()
              .map(problem -> problem.name() + ": " + problem.message())
              .collect(Collectors.joining("; "));
      if (problems.isEmpty()) {
        findings.pass(subject(section), source.forecast().listTrips().size() + " trips forecast");
      } else {
        findings.fail(subject(section), problems, remedy);
      }
    }
  }

  private String subject(String part) {
    return "Feed " + setup.feed().feedId() + ", " + part;
  }
}
