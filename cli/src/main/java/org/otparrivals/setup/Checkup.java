package org.otparrivals.setup;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.graph.Devices;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ModelLibrary;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.adapter.OtpRelease;
import org.otparrivals.plugin.alert.AlertTexts;
import org.otparrivals.plugin.times.SavedGraph;

/** Goes through what a planner would need in a folder. It changes nothing there. */
public final class Checkup {
  static final String MEND_CONFIG =
      "Correct that key or line in arrivals-config.json; docs/configuration.md lists every key.";

  private final OtpFolder folder;
  private final Path directory;
  private final ModelLibrary library;
  private final Findings findings;

  public Checkup(OtpFolder folder, ModelLibrary library, Findings findings) {
    directory = folder.directory().toAbsolutePath().normalize();
    this.folder = folder;
    this.library = library;
    this.findings = findings;
  }

  public void run(Path graphFile) {
    // An older Java could not have loaded this class; the launcher says how to get a newer one.
    findings.pass("Java", Runtime.version() + " in " + System.getProperty("java.home"));
    Optional<String> otp =
        findings.attempt(
            "OpenTripPlanner",
            "Upgrade OTP and rebuild its graph, or unset OTP_JAR to use the bundled one.",
            () -> {
              OtpRelease.get(OtpInternals.version());
              return OtpInternals.version();
            });
    otp.ifPresent(version -> findings.pass("OpenTripPlanner", version));
    findings
        .attempt("Config", MEND_CONFIG, () -> ArrivalsConfig.loadOrDefaults(directory))
        .ifPresent(config -> checkFeeds(config, otp.flatMap(_ -> readGraph(graphFile))));
  }

  /** Without feeds in the config, they are chosen as the planner would choose them. */
  private void checkFeeds(ArrivalsConfig config, Optional<SavedGraph> graph) {
    boolean needsUpdaters =
        config.feeds().isEmpty()
            || config.feeds().stream()
                .anyMatch(feed -> feed.usesOtpUpdaters(true) || feed.usesOtpUpdaters(false));
    List<OtpUpdater> updaters =
        needsUpdaters
            ? findings
                .attempt("Updaters", "Correct router-config.json.", () -> OtpUpdater.listIn(folder))
                .orElse(List.of())
            : List.of();
    List<String> found = updaters.stream().map(OtpUpdater::feedId).distinct().sorted().toList();
    if (config.feeds().isEmpty() && found.isEmpty()) {
      findings.fail(
          "Config",
          "no feed is named in arrivals-config.json, and router-config.json has no realtime updater",
          "Give OTP an updater, or name a feed's URLs with: arrivals init " + directory);
    } else {
      check(config.feeds().isEmpty() ? config.withFeeds(found) : config, graph, updaters);
    }
  }

  private void check(ArrivalsConfig config, Optional<SavedGraph> graph, List<OtpUpdater> updaters) {
    findings.pass(
        "Config",
        "feeds "
            + config.feeds().stream().map(FeedConfig::feedId).toList()
            + " in "
            + config.mode().name().toLowerCase(Locale.ROOT)
            + " mode");
    findings.attempt(
        "Alert texts",
        "Correct or remove that entry of transfers.alertTexts; docs/transfers.md lists the keys and placeholders.",
        () -> new AlertTexts(config.transfers().alertTexts()));
    if (config.follow() == null && config.history().enabled()) {
      checkDataFolder(config.dataDirectory());
    }
    if (config.follow() == null) {
      checkDevice(config);
    }
    for (FeedConfig feed : config.feeds()) {
      var setup =
          new FeedSetup(
              directory,
              config,
              feed,
              library,
              ServiceClock.ofProcess(),
              new SimpleMeterRegistry());
      new FeedCheckup(setup, updaters.stream().filter(each -> each.serves(feed)).toList(), findings)
          .run(graph);
    }
  }

  private Optional<SavedGraph> readGraph(Path file) {
    if (!Files.exists(file)) {
      findings.warn(
          "Graph",
          "there is no " + file + ", so its timetables are not checked",
          "Name it with --graph, or save one with: arrivals otp --build --save " + directory);
      return Optional.empty();
    }
    return findings.attempt(
        "Graph",
        "Rebuild it with: arrivals otp --build --save " + directory,
        () -> SavedGraph.read(file));
  }

  private void checkDevice(ArrivalsConfig config) {
    try {
      Devices.select(config.device());
      findings.pass("Device", "TensorFlow runs on the " + Devices.nameInUse());
    } catch (BadInputException e) {
      findings.fail(
          "Device",
          String.valueOf(e.getMessage()),
          "Set device to \"cpu\" in the config, or install what docs/gpu.md lists.");
    } catch (LinkageError e) {
      findings.warn(
          "Device",
          "TensorFlow does not load, so only the simple predictors can run: " + e,
          "Use an archive built for this platform, and give it a folder to unpack into with -Dorg.bytedeco.javacpp.cachedir.");
    }
  }

  private void checkDataFolder(Path folder) {
    if (Writable.isFolder(folder)) {
      findings.pass("Data folder", folder.toString());
    } else {
      findings.fail(
          "Data folder",
          folder + " cannot be written by " + System.getProperty("user.name"),
          "Let the planner's user write there, or set dataDirectory.");
    }
  }
}
