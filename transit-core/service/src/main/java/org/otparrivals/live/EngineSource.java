package org.otparrivals.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.config.ModelConfig;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.input.BadInputException;
import org.otparrivals.status.EngineStatus;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.transfer.DelayTable;
import org.otparrivals.transfer.WalkTimes;
import org.otparrivals.transfer.WatchedConnections;
import org.otparrivals.trend.KeptTransfers;
import org.otparrivals.trend.TrendRecorder;
import org.otparrivals.trend.Trends;

/** A source that makes its own forecast. */
abstract class EngineSource extends BackgroundSource {
  /** How long a start waits for the bundle before it goes on with the simple predictors. */
  static final Duration BUNDLE_PATIENCE = Duration.ofSeconds(30);

  final BundleLoader bundles;
  final TrendRecorder trends;
  volatile FeedEngine feed;
  private @Nullable KeptTransfers transfers;

  EngineSource(
      FeedSetup setup,
      String kind,
      Timetable timetable,
      EngineSettings settings,
      @Nullable Path trendFile) {
    super(setup, kind);
    bundles = new BundleLoader(setup, problems());
    trends = new TrendRecorder(trendFile, problems());
    feed = new FeedEngine(setup, timetable, settings);
    checkNames(timetable);
  }

  @Override
  public final Timetable timetable() {
    return feed.engine().timetable();
  }

  @Override
  public final DelayTable delays() {
    return feed.delays();
  }

  @Override
  public final Insight insight() {
    return feed.insight();
  }

  @Override
  public final Optional<Trends> findTrends() {
    return Optional.of(trends.trends());
  }

  /** Has the trends follow an engine. Call it before the engine takes its first observation. */
  final void recordTrendsOf(Engine engine) {
    trends.beforeRestore(now());
    engine.onOutcome(trends::addOutcome);
    List<TransferRule> listed =
        setup().feed().connections().stream().map(FeedConfig.Connection::toRule).toList();
    transfers =
        new KeptTransfers(
            new WatchedConnections(engine.timetable(), listed, readWalkTimes()),
            engine.tracker(),
            trends::addTransfer);
  }

  /**
   * Updates scores, trends and problems after a cycle, and returns the engine's part of the status.
   */
  final EngineStatus review(long now) {
    feed.review(now, problems());
    if (transfers != null) {
      transfers.update(forecast(), now);
    }
    trends.addCycle(
        now, readStatus().coverage(), feed.freshAt() == 0 ? Double.NaN : now - feed.freshAt());
    Engine engine = feed.engine();
    Insight insight = feed.insight();
    List<EngineStatus.Model> models = new ArrayList<>();
    engine
        .health()
        .forEach(
            (name, health) ->
                models.add(
                    EngineStatus.Model.of(
                        name, insight.shares().getOrDefault(name, Double.NaN), health)));
    return new EngineStatus(
        bundles.describeBundle(),
        feed.matchRate(),
        engine.drops().byReason(),
        engine.blendName(),
        models,
        EngineStatus.RecentAccuracy.of(insight.scoredSince(), insight.accuracy()),
        trends.listVerdicts(now));
  }

  private WalkTimes readWalkTimes() {
    Path file = setup().feed().walkTimes();
    try {
      return file == null ? WalkTimes.NONE : WalkTimes.read(file);
    } catch (BadInputException e) {
      // The planner and doctor report it. A server that only forecasts can do without.
      return WalkTimes.NONE;
    }
  }

  private void checkNames(Timetable timetable) {
    FeedSetup setup = setup();
    List<String> models = setup.library().listModelNames();
    for (ModelConfig model : setup.config().models()) {
      checkName("models", model.name(), models);
    }
    checkName(
        "forecast.blend",
        setup.config().forecast().blend(),
        Stream.of(
                List.of(EngineSettings.STACKING, "ewma", "mean", "online"),
                feed.engine().listMembers(),
                models)
            .flatMap(List::stream)
            .toList());
    for (String route : setup.feed().routes()) {
      if (timetable.listTripsOfRoute(route).isEmpty()) {
        throw setup.complaint(setup.place() + ".routes", "the GTFS has no route " + route);
      }
    }
  }

  private void checkName(String place, String name, List<String> known) {
    if (!known.contains(name)) {
      throw setup().complaint(place, name + " is not one of " + String.join(", ", known));
    }
  }
}
