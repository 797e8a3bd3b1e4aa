package org.otparrivals.forecaster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.stacking.FeatureRow;
import org.otparrivals.stacking.TrunkInputs;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/** The other vehicles at one moment: how late they are, and which of them a trip will meet. */
final class Traffic {
  static final List<String> STOP_COLUMNS =
      TrunkInputs.names(
          "has_leader leader_gap leader_close leader_delay leader_out_of_turn link_overdue");
  static final List<String> TRIP_COLUMNS =
      TrunkInputs.names(
          """
          fleet_delay fleet_very_late route_delay route_very_late
          has_inbound inbound_ended inbound_layover inbound_delay inbound_slack inbound_same_route
          least_inbound_slack
          """);

  private static final int LOOK_AHEAD_SECONDS = 3600;
  private static final int LONGEST_HOLD_SECONDS = 1200;
  private static final int VERY_LATE_SECONDS = 420;
  private static final int SHORTEST_LAYOVER_SECONDS = 120;
  private static final int LONGEST_LAYOVER_SECONDS = 3600;

  /** A vehicle's way over a link that it has yet to leave, with its delay carried forward. */
  private record Pass(TripRun run, long scheduled, double expected, @Nullable Pass other) {}

  /** A run that ends at a stop. */
  private record Inbound(TripRun run, double expectedEnd, boolean ended) {}

  private static final class Lateness {
    private double vehicles;
    private double seconds;
    private double veryLate;

    void add(double delaySeconds) {
      vehicles++;
      seconds += Math.clamp(delaySeconds, -300, 900);
      veryLate += delaySeconds > VERY_LATE_SECONDS ? 1 : 0;
    }

    void write(FeatureRow row) {
      row.add(seconds / (vehicles + 2) / 200);
      row.add(3 * veryLate / (vehicles + 2));
    }
  }

  private final @Nullable Pass[] passesByLink;
  private final float[] overdueByLink;
  private final Map<String, List<Inbound>> inboundByStop = new HashMap<>();
  private final Map<String, Lateness> routes = new HashMap<>();
  private final Lateness fleet = new Lateness();

  Traffic(Moment moment) {
    passesByLink = new Pass[moment.conditions().listRecords().size()];
    overdueByLink = new float[passesByLink.length];
    for (TripRun run : moment.tracker().listRuns()) {
      TripState state = moment.tracker().findState(run).orElseThrow();
      if (state.hasEnded()) {
        addInbound(new Inbound(run, state.placedAt(), true));
      } else if (isUnderWay(moment, state)) {
        addUnderWay(moment, state);
      }
    }
  }

  /** A train that reports only at stations is silent between them, however far apart they lie. */
  private static boolean isUnderWay(Moment moment, TripState state) {
    if (!state.hasStarted()) {
      return false;
    }
    double due = state.run().scheduledDeparture(state.lastLeft() + 1) + state.delaySeconds();
    return moment.tracker().isLive(state, moment.now())
        || (state.positionAt() < state.run().dayStart()
            && moment.now() < due + LONGEST_HOLD_SECONDS);
  }

  void writeTrip(Outlook trip, FeatureRow row) {
    fleet.write(row);
    routes.getOrDefault(trip.run().pattern().route().id(), new Lateness()).write(row);
    writeInbound(trip, row);
  }

  /** The leader is the last vehicle of any route that is expected at the stop before this one. */
  void writeStop(Outlook trip, int stop, double expected, FeatureRow row) {
    int link = trip.link(stop).index();
    Pass leader = null;
    for (Pass pass = passesByLink[link]; pass != null; pass = pass.other()) {
      if (pass.expected() <= expected
          && (leader == null || pass.expected() > leader.expected())
          && !pass.run().equals(trip.run())) {
        leader = pass;
      }
    }
    double gap = leader == null ? Double.NaN : expected - leader.expected();
    row.flag(leader != null);
    row.log(gap, 120);
    row.add(2 / (1 + gap * gap / (180 * 180)));
    row.soft(leader == null ? 0 : leader.expected() - leader.scheduled(), 200);
    row.flag(leader != null && leader.scheduled() > trip.run().scheduledDeparture(stop));
    row.log(overdueByLink[link], 30);
  }

  private void addUnderWay(Moment moment, TripState state) {
    TripRun run = state.run();
    int next = state.lastLeft() + 1;
    double overdue =
        Math.max(0, moment.now() - run.scheduledDeparture(next) - state.delaySeconds());
    double delay = state.delaySeconds() + overdue;
    fleet.add(delay);
    routes.computeIfAbsent(run.pattern().route().id(), _ -> new Lateness()).add(delay);
    addInbound(new Inbound(run, run.scheduledEnd() + delay, false));
    LinkRecord[] links = moment.conditions().along(run.pattern());
    double onLink = moment.now() - state.leftAt(next - 1);
    double excess = onLink - (run.scheduledDeparture(next) - run.scheduledDeparture(next - 1));
    if (excess > overdueByLink[links[next].index()]) {
      overdueByLink[links[next].index()] = (float) excess;
    }
    for (int stop = next; stop < links.length; stop++) {
      long scheduled = run.scheduledDeparture(stop);
      if (scheduled + delay > moment.now() + LOOK_AHEAD_SECONDS) {
        break;
      }
      int link = links[stop].index();
      passesByLink[link] = new Pass(run, scheduled, scheduled + delay, passesByLink[link]);
    }
  }

  private void addInbound(Inbound inbound) {
    inboundByStop
        .computeIfAbsent(placeOf(inbound.run().pattern().stops().getLast()), _ -> new ArrayList<>())
        .add(inbound);
  }

  /** Without blocks, a trip's vehicle is likely the last one that is due in before it leaves. */
  private void writeInbound(Outlook trip, FeatureRow row) {
    long start = trip.run().scheduledStart();
    Inbound last = null;
    double leastSlack = Double.POSITIVE_INFINITY;
    List<Inbound> all =
        trip.state().hasStarted()
            ? List.of()
            : inboundByStop.getOrDefault(
                placeOf(trip.run().pattern().stops().getFirst()), List.of());
    for (Inbound inbound : all) {
      long layover = start - inbound.run().scheduledEnd();
      if (layover >= SHORTEST_LAYOVER_SECONDS && layover <= LONGEST_LAYOVER_SECONDS) {
        leastSlack = Math.min(leastSlack, start - inbound.expectedEnd());
        if (last == null || inbound.run().scheduledEnd() > last.run().scheduledEnd()) {
          last = inbound;
        }
      }
    }
    row.flag(last != null);
    row.flag(last != null && last.ended());
    row.log(last == null ? 0 : start - last.run().scheduledEnd(), 120);
    row.soft(last == null ? 0 : last.expectedEnd() - last.run().scheduledEnd(), 200);
    row.soft(last == null ? 0 : shortfall(start - last.expectedEnd()), 200);
    row.flag(last != null && last.run().pattern().route().equals(trip.run().pattern().route()));
    row.soft(shortfall(leastSlack), 200);
  }

  /** By how much a turn falls short of an easy ten minutes. */
  private static double shortfall(double slackSeconds) {
    return Math.max(0, 600 - slackSeconds);
  }

  /** One id for all the platforms of a station. */
  private static String placeOf(Stop stop) {
    return stop.stationStopIds().stream().min(String::compareTo).orElse(stop.id());
  }
}
