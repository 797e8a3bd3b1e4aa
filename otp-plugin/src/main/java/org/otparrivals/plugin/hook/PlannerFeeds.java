package org.otparrivals.plugin.hook;

import io.micrometer.core.instrument.Metrics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.live.ModelLibrary;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.plugin.adapter.AgencyUpdater;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.polling.Relay;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.timetable.Timetable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which feeds a planner forecasts, and connects each to the graph and to OTP's updaters.
 */
final class PlannerFeeds {
  private static final Logger LOG = LoggerFactory.getLogger(PlannerFeeds.class);

  private final OtpAdapter otp;
  private final ArrivalsConfig config;
  private final List<AgencyUpdater> updaters = new ArrayList<>();

  PlannerFeeds(OtpAdapter otp) {
    this.otp = otp;
    for (AgencyUpdater updater : otp.listAgencyUpdaters()) {
      if (updater.readsOurFeed()) {
        LOG.info("An updater of feed {} polls otp-arrivals, so it is no source", updater.feedId());
      } else {
        updaters.add(updater);
      }
    }
    ArrivalsConfig written = ArrivalsConfig.loadOrDefaults(otp.directory());
    config = written.feeds().isEmpty() ? written.withFeeds(chooseFeedIds(written)) : written;
    requireFeedsInGraph();
  }

  /** With the feeds that were chosen, if the file names none. */
  ArrivalsConfig config() {
    return config;
  }

  List<BackgroundSource> createSources(ServiceClock clock) {
    ModelLibrary library = new BundleLibrary();
    // All taps go on before any timetable is read, so that they miss as little as can be.
    List<FeedSetup> setups = new ArrayList<>();
    for (FeedConfig feed : config.feeds()) {
      FeedSetup setup =
          new FeedSetup(otp.directory(), config, feed, library, clock, Metrics.globalRegistry)
              .withRelays(listen(feed, clock));
      setups.add(setup);
      LOG.info("Feed {} takes {}", feed.feedId(), describeInputs(setup));
    }
    return ForecastSources.createInPlanner(setups, this::readTimetable);
  }

  private List<String> chooseFeedIds(ArrivalsConfig written) {
    boolean needsUpdater = written.follow() == null && written.kafka() == null;
    List<String> chosen = new ArrayList<>();
    for (String feedId : otp.graph().listFeedIds()) {
      if (needsUpdater && updaters.stream().noneMatch(each -> each.feedId().equals(feedId))) {
        LOG.info("Feed {} has no realtime updater in router-config.json, so no forecasts", feedId);
      } else {
        chosen.add(feedId);
      }
    }
    return chosen;
  }

  private void requireFeedsInGraph() {
    List<String> known = otp.graph().listFeedIds();
    for (FeedConfig feed : config.feeds()) {
      if (!known.contains(feed.feedId())) {
        throw new BadInputException(
            "%s: the feedId %s is not in OTP's graph, which has %s; transitFeeds in build-config.json sets the ids"
                .formatted(
                    otp.directory().resolve(ArrivalsConfig.FILE_NAME), feed.feedId(), known));
      }
    }
  }

  private List<Relay> listen(FeedConfig feed, ServiceClock clock) {
    List<Relay> relays = new ArrayList<>();
    for (AgencyUpdater updater : updaters) {
      if (updater.feedId().equals(feed.feedId())
          && feed.usesOtpUpdaters(updater.bringsPositions())
          && ForecastSources.forecastsLive(config)) {
        relays.add(updater.listen(clock::seconds));
      }
    }
    return relays;
  }

  /** On the writer thread, since an updater that adds a trip changes the graph's calendar. */
  private Timetable readTimetable(String feedId) {
    try {
      return CompletableFuture.supplyAsync(
              () -> otp.graph().readTimetable(feedId), otp.writerThread())
          .join();
    } catch (CompletionException e) {
      LOG.error("Feed {} gets no forecasts: its timetable could not be read", feedId, e.getCause());
      return new Timetable(otp.graph().transit().getTimeZone(), List.of(), Map.of(), List.of());
    }
  }

  private static String describeInputs(FeedSetup setup) {
    Path gtfs = setup.feed().gtfs();
    List<String> inputs = new ArrayList<>();
    setup.listEndpoints().forEach((name, endpoint) -> inputs.add(name + " at " + endpoint));
    setup.relays().forEach(relay -> inputs.add("OTP's " + relay.name()));
    return "its timetable from "
        + (gtfs == null ? "OTP's graph" : gtfs)
        + (inputs.isEmpty() ? "" : ", and realtime data from " + String.join(" and ", inputs));
  }
}
