package org.otparrivals.plugin.otp29;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import jakarta.ws.rs.core.Application;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.ext.stopconsolidation.StopConsolidationRepository;
import org.opentripplanner.framework.application.OtpAppException;
import org.opentripplanner.routing.graph.SerializedGraphObject;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.opentripplanner.standalone.config.CommandLineParameters;
import org.opentripplanner.standalone.configure.ConstructApplication;
import org.opentripplanner.transit.service.DefaultTransitService;
import org.opentripplanner.transit.service.TimetableRepository;
import org.opentripplanner.updater.DefaultRealTimeUpdateContext;
import org.opentripplanner.updater.GraphUpdaterManager;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.opentripplanner.updater.spi.TimetableSnapshotFlush;
import org.opentripplanner.updater.trip.UpdateIncrementality;
import org.opentripplanner.updater.trip.gtfs.BackwardsDelayPropagationType;
import org.opentripplanner.updater.trip.gtfs.ForwardsDelayPropagationType;
import org.opentripplanner.updater.trip.gtfs.GtfsRealTimeTripUpdateAdapter;
import org.otparrivals.input.BadInputException;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.adapter.AgencyUpdater;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.adapter.TimesWriter;
import org.otparrivals.plugin.graph.ConsolidatedStops;
import org.otparrivals.plugin.graph.PlannerGraph;

/** A running OTP 2.9. */
final class Adapter29 implements OtpAdapter {
  private final OtpInternals otp;
  private final ConstructApplication app;
  private final GraphUpdaterManager manager;
  private final PlannerGraph graph;
  private final List<TappedUpdater> updaters = new ArrayList<>();

  private Adapter29(OtpInternals otp) {
    this.otp = otp;
    app = otp.application();
    manager =
        Objects.requireNonNullElseGet(
            app.timetableRepository().getUpdaterManager(), this::createManager);
    graph = toGraph(app.timetableRepository(), app.stopConsolidationRepository());
    var earlier = new EarlierUpdates(graph, otp.snapshots());
    for (GraphUpdater updater : manager.getUpdaterList()) {
      GtfsPollTap.find(updater, manager)
          .or(() -> MqttTap.find(updater, manager, earlier))
          .or(() -> SiriTap.find(updater, manager, earlier, otp, graph))
          .ifPresent(updaters::add);
    }
  }

  static OtpAdapter attach(Application web) {
    return new Adapter29(OtpInternals.findBehind(web).orElseThrow());
  }

  static PlannerGraph readGraph(Path file) {
    SerializedGraphObject saved;
    try {
      saved = SerializedGraphObject.load(file.toFile());
    } catch (OtpAppException e) {
      throw new BadInputException(
          file + ": " + String.valueOf(e.getMessage()).replaceAll("\\s+", " "), e);
    } catch (RuntimeException e) {
      throw new BadInputException(file + ": not a graph that this OTP can read", e);
    }
    if (saved == null) {
      throw new BadInputException(file + ": cut off or unreadable");
    }
    return toGraph(saved.timetableRepository, saved.stopConsolidationRepository);
  }

  @Override
  public Path directory() {
    return otp.directory();
  }

  @Override
  public int port() {
    return OtpInternals.readField(app, "cli", CommandLineParameters.class).port;
  }

  @Override
  public Locale defaultLocale() {
    return app.routerConfig().routingRequestDefaults().preferences().locale();
  }

  @Override
  public PlannerGraph graph() {
    return graph;
  }

  @Override
  public List<AgencyUpdater> listAgencyUpdaters() {
    return List.copyOf(updaters);
  }

  @Override
  public TimesWriter openWriter(String feedId, Faults faults) {
    List<TappedUpdater> writers =
        updaters.stream()
            .filter(updater -> updater.feedId().equals(feedId) && !updater.bringsPositions())
            .toList();
    var left =
        new TripOverlay.LeftToOtp(
            writers.stream().anyMatch(TappedUpdater::isRelayed),
            writers.stream().anyMatch(SiriTap.class::isInstance));
    return new SnapshotWriter(feedId, otp, graph, left, faults);
  }

  @Override
  public void addUpdater(GraphUpdater updater) {
    updater.setup(manager);
    manager.getUpdaterList().add(updater);
    var _ =
        manager
            .getNonPollingUpdaterPool()
            .submit(
                () -> {
                  updater.run();
                  return true;
                });
  }

  @Override
  public Executor writerThread() {
    return manager.getScheduler();
  }

  @Override
  public void commit() {
    otp.snapshots().purgeAndCommit();
  }

  @Override
  public OtpServerRequestContext createRequestContext() {
    return app.getFactory().createServerContext();
  }

  @Override
  public void applyAsStockOtp(String feedId, FeedMessage feed) {
    new GtfsRealTimeTripUpdateAdapter(
            app.timetableRepository(),
            app.deduplicatorService(),
            otp.snapshots(),
            () -> LocalDate.now(app.timetableRepository().getTimeZone()))
        .applyTripUpdates(
            null,
            ForwardsDelayPropagationType.DEFAULT,
            BackwardsDelayPropagationType.REQUIRED_NO_DATA,
            UpdateIncrementality.FULL_DATASET,
            feed.getEntityList().stream().map(FeedEntity::getTripUpdate).toList(),
            feedId);
  }

  private static PlannerGraph toGraph(
      TimetableRepository transit, @Nullable StopConsolidationRepository consolidation) {
    return new PlannerGraph(
        new DefaultTransitService(transit), ConsolidatedStops.of(consolidation));
  }

  /** OTP has no manager, and publishes no realtime, if no updater is configured. */
  private GraphUpdaterManager createManager() {
    var context =
        new DefaultRealTimeUpdateContext(
            app.graph(), app.timetableRepository(), otp.snapshots().getTimetableSnapshotBuffer());
    GraphUpdaterManager created = new GraphUpdaterManager(context, List.of());
    Duration period =
        app.routerConfig().updaterConfig().timetableSnapshotParameters().maxSnapshotFrequency();
    var _ =
        created
            .getScheduler()
            .scheduleWithFixedDelay(
                new TimetableSnapshotFlush(otp.snapshots()),
                0,
                Math.max(100, period.toMillis()),
                TimeUnit.MILLISECONDS);
    app.timetableRepository().setUpdaterManager(created);
    return created;
  }
}
