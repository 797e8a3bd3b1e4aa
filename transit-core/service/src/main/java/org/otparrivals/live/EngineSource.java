package org.otparrivals.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.otparrivals.config.ModelConfig;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.status.EngineStatus;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** A source that makes its own forecast. */
abstract class EngineSource extends BackgroundSource {
  /** How long a start waits for the bundle before it goes on with the simple predictors. */
  static final Duration BUNDLE_PATIENCE = Duration.ofSeconds(30);

  final BundleLoader bundles;
  volatile FeedEngine feed;

  EngineSource(FeedSetup setup, String kind, Timetable timetable, EngineSettings settings) {
    super(setup, kind);
    bundles = new BundleLoader(setup, problems());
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

  /** Updates scores and problems after a cycle, and returns the engine's part of the status. */
  final EngineStatus review(long now) {
    feed.review(now, problems());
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
        EngineStatus.RecentAccuracy.of(insight.scoredSince(), insight.accuracy()));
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
                List.of(EngineSettings.STACKING, "ewma", "mean"),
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
