package org.otparrivals.setup;

import com.google.common.util.concurrent.Uninterruptibles;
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
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.live.LiveSource;
import org.otparrivals.live.LoadedBundle;
import org.otparrivals.observation.Observation;
import org.otparrivals.plugin.times.SavedGraph;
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
  private final Findings findings;

  FeedCheckup(FeedSetup setup, Findings findings) {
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
    findings
        .attempt(
            subject("GTFS"),
            "Set gtfs to the file that the graph was built from.",
            () -> GtfsLoader.load(setup.feed().gtfs(), this::warnOfOmission))
        .ifPresent(
            timetable -> {
              checkDates(timetable);
              graph.ifPresent(saved -> compare(timetable, saved));
              checkSources(timetable);
            });
  }

  private void warnOfOmission(String omission) {
    findings.warn(subject("GTFS"), omission, "Mend the GTFS if those rows or trips matter.");
  }

  private void checkDates(Timetable timetable) {
    List<LocalDate> dates = timetable.listServiceDates();
    LocalDate today = timetable.dateAt(setup.clock().seconds());
    String remedy = "Get a current GTFS, and rebuild the graph from it.";
    if (dates.isEmpty()) {
      findings.fail(subject("GTFS"), "has no day with service", remedy);
      return;
    }
    String fact =
        timetable.listTrips().size() + " trips from " + dates.getFirst() + " to " + dates.getLast();
    if (today.isBefore(dates.getFirst()) || today.isAfter(dates.getLast())) {
      findings.fail(subject("GTFS"), fact + ", but today is " + today, remedy);
    } else if (ChronoUnit.DAYS.between(today, dates.getLast()) < NOTICE_DAYS) {
      findings.warn(subject("GTFS"), fact + ", so it ends within a week", remedy);
    } else {
      findings.pass(subject("GTFS"), fact);
    }
  }

  private void compare(Timetable timetable, SavedGraph graph) {
    String feedId = setup.feed().feedId();
    if (!graph.listFeedIds().contains(feedId)) {
      findings.fail(
          subject("graph"),
          "has no such feed, only " + graph.listFeedIds(),
          "Set feedId to one of those; transitFeeds in build-config.json gives the ids.");
      return;
    }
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
    findings
        .attempt(subject("settings"), Checkup.MEND_CONFIG, () -> new LiveSource(setup, timetable))
        .ifPresent(LiveSource::close);
    List<Observation> reports = new ArrayList<>();
    setup
        .listEndpoints()
        .forEach(
            (name, endpoint) ->
                reports.addAll(
                    new EndpointCheck(subject(name), timetable, setup, findings).run(endpoint)));
    if (!reports.isEmpty()) {
      CoverageCheck.run(subject("coverage"), setup, timetable, reports, findings);
    }
    findings
        .attempt(subject("bundle"), MEND_BUNDLE, () -> describeBundle(timetable))
        .ifPresent(fact -> findings.pass(subject("bundle"), fact));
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
