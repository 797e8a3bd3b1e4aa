package org.otparrivals.setup;

import java.util.List;
import java.util.Set;
import org.otparrivals.coverage.Coverage;
import org.otparrivals.coverage.CoverageCounter;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.history.TimeOrder;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.timetable.Timetable;

/** Checks one message of each realtime feed against the trips that should be under way. */
final class CoverageCheck {
  private static final int MOST_NAMED_ROUTES = 10;

  private CoverageCheck() {}

  static void run(
      String subject,
      FeedSetup setup,
      Timetable whole,
      List<Observation> reports,
      Findings findings) {
    List<String> routes = setup.feed().routes();
    Timetable timetable = routes.isEmpty() ? whole : whole.onlyRoutes(Set.copyOf(routes));
    Engine engine =
        new Engine(
            timetable,
            DayTypes.WEEKDAYS,
            setup.config().forecast().engineSettings(setup.period()),
            new DropCounts());
    reports.stream().sorted(TimeOrder::compare).forEach(engine::observe);
    long now = setup.clock().seconds();
    Coverage coverage = new CoverageCounter().count(timetable, engine.cycle(now), now);
    if (coverage.isLow()) {
      findings.warn(
          subject,
          describe(coverage),
          "Ask the feed's publisher to report the other trips; until then they keep the timetable."
              + " If it is meant to cover only some routes, list those under the feed's routes in the config.");
    } else {
      findings.pass(subject, describe(coverage));
    }
  }

  private static String describe(Coverage coverage) {
    if (coverage.routes().isEmpty()) {
      return "no trip is due at this hour";
    }
    List<String> silent =
        coverage.routes().stream()
            .filter(Coverage.OfRoute::isSilent)
            .map(Coverage.OfRoute::name)
            .toList();
    String text = coverage.tracked() + " of the " + coverage.due() + " trips due now are tracked";
    if (coverage.cancelled() > 0) {
      text += ", " + coverage.cancelled() + " more cancelled";
    }
    return silent.isEmpty()
        ? text
        : "%s; no vehicle on %d of %d routes: %s%s"
            .formatted(
                text,
                silent.size(),
                coverage.routes().size(),
                String.join(", ", silent.subList(0, Math.min(silent.size(), MOST_NAMED_ROUTES))),
                silent.size() > MOST_NAMED_ROUTES ? " and more" : "");
  }
}
