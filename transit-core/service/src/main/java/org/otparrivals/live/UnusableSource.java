package org.otparrivals.live;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.polling.Relay;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.timetable.Timetable;

/** Stands for a feed that could not be set up. It forecasts nothing, and its status says why. */
final class UnusableSource extends BackgroundSource {
  private static final Timetable NO_TRIPS =
      new Timetable(ZoneOffset.UTC, List.of(), Map.of(), List.of());

  UnusableSource(FeedSetup setup, String cause) {
    super(setup, "unusable");
    setup.relays().forEach(Relay::close);
    problems().raise(ProblemKind.UNUSABLE, cause);
  }

  @Override
  public Timetable timetable() {
    return NO_TRIPS;
  }

  @Override
  protected void work() {
    publish(Forecast.empty(now()), 0);
  }

  @Override
  protected void release() {}
}
