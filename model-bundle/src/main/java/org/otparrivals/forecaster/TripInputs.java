package org.otparrivals.forecaster;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.arrivalnet.WindowEncoder;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.Events;
import org.otparrivals.graph.Example;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.stacking.FeatureRow;
import org.otparrivals.stacking.TrunkInputs;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/** Reads the forecaster's inputs for the trips of one moment, in training and in service alike. */
final class TripInputs {
  /** [columns]. */
  static final String TRIP = "trip";

  /** [dimensions]: the day's vector. */
  static final String DAY = "day";

  /** [stops behind, columns], the latest last. */
  static final String WINDOW = "window";

  /** [stops behind, 1]: 0 before the first stop and where the vehicle was not seen. */
  static final String KNOWN = "known";

  /** [steps, columns]. */
  static final String STEPS = "steps";

  /** [steps, 1]: 0 past the trip's end. */
  static final String PRESENT = "present";

  /** [steps, columns], in scales from the base and hardly bounded. */
  static final String ANCHORS = "anchors";

  /** [steps, columns], all 0 where the agency predicts nothing. The first is an anchor. */
  static final String AGENCY = "agency";

  static final int STOPS_BEHIND = 10;

  /** The names of each input's columns. A name keeps its meaning; a new meaning gets a new one. */
  static final Map<String, List<String>> COLUMNS =
      Map.of(
          TRIP,
          join(
              TrunkInputs.TRIP_COLUMNS,
              PastDays.TRIP_COLUMNS,
              Traffic.TRIP_COLUMNS,
              TrunkInputs.names("overdue overdue_long to_next_event")),
          WINDOW,
          WindowEncoder.COLUMNS,
          STEPS,
          join(
              TrunkInputs.STOP_COLUMNS,
              TrunkInputs.names("step_seconds step_slack scheduled_dwell link_spread"),
              PastDays.STOP_COLUMNS,
              Traffic.STOP_COLUMNS),
          ANCHORS,
          TrunkInputs.names("carry timetable past_median past_gain moving_on_now"),
          AGENCY,
          TrunkInputs.names("anchor predicts to_agency gain delay"));

  private static final double FURTHEST_ANCHOR = 60;
  private static final double LARGEST_MINUTES = 60;

  private final TrunkInputs.Shared shared;
  private final Traffic traffic;
  private final TrafficSignals signals;
  private final int mostSteps;

  TripInputs(Moment moment, MemberErrors errors, TrafficSignals signals, int mostSteps) {
    shared = new TrunkInputs.Shared(moment, errors);
    traffic = new Traffic(moment);
    this.signals = signals;
    this.mostSteps = mostSteps;
  }

  static int width(String input) {
    return COLUMNS.getOrDefault(input, List.of()).size();
  }

  /** The stop of each step. */
  int[] listStops(Outlook trip) {
    return Steps.choose(trip.nextStop(), trip.stopCount(), mostSteps);
  }

  /** All inputs but the day's vector. Safe for several threads. */
  Example read(Opinions opinions) {
    Outlook trip = opinions.trip();
    TripRun run = trip.run();
    int[] stops = listStops(trip);
    TrunkInputs trunk = new TrunkInputs(opinions, shared);
    PastDays past = new PastDays(trip);
    float[] steps = new float[stops.length * width(STEPS)];
    float[] present = new float[stops.length];
    float[] anchors = new float[stops.length * width(ANCHORS)];
    double toNextEvent = stops.length == 0 ? 0 : trip.usual().time(trip.firstEvent()) - trip.now();
    double overdue = Math.max(0, -toNextEvent);
    for (int step = 0; step < stops.length; step++) {
      int stop = stops[step];
      double base = TrunkInputs.base(trip, Events.departureFrom(stop));
      double baseDelay = base - run.scheduledDeparture(stop);
      double scale = TrunkInputs.scale(trip, stop);
      double usualDelay = trip.usual().departure(stop) - run.scheduledDeparture(stop);
      present[step] = 1;
      trunk.writeStop(stop, steps, step * width(STEPS));
      var row = new FeatureRow(steps, step * width(STEPS) + TrunkInputs.STOP_COLUMNS.size());
      writeStep(trip, step == 0 ? Math.max(0, stop - 1) : stops[step - 1], stop, row);
      past.writeStop(stop, baseDelay, scale, row);
      traffic.writeStop(trip, stop, base, row);
      int at = step * width(ANCHORS);
      for (double delay :
          new double[] {
            trip.delaySeconds(), 0, past.typicalDelay(), past.delayByGain(), usualDelay + overdue
          }) {
        anchors[at++] = anchor(trip, run.scheduledDeparture(stop) + delay, base, scale);
      }
    }
    float[] whole = new float[width(TRIP)];
    trunk.writeTrip(whole, 0);
    var row = new FeatureRow(whole, TrunkInputs.TRIP_COLUMNS.size());
    past.writeTrip(row);
    traffic.writeTrip(trip, row);
    row.soft(overdue, 60);
    row.log(overdue, 600);
    row.log(toNextEvent, 30);
    float[] window = new float[STOPS_BEHIND * width(WINDOW)];
    float[] known = new float[STOPS_BEHIND];
    writeWindow(trip, window, known);
    float[] agency = readAgency(trip, opinions.find(AgencyPredictor.NAME), stops);
    return new Example(
        Map.of(
            TRIP, whole, WINDOW, window, KNOWN, known, STEPS, steps, PRESENT, present, ANCHORS,
            anchors, AGENCY, agency));
  }

  private static void writeStep(Outlook trip, int before, int stop, FeatureRow row) {
    double usual = 0;
    for (int passed = before + 1; passed <= stop; passed++) {
      usual += trip.usualLinkSeconds(passed);
    }
    TripRun run = trip.run();
    row.log(usual, 30);
    row.soft(run.scheduledDeparture(stop) - run.scheduledDeparture(before) - usual, 40);
    row.log(run.scheduledDwellSeconds(stop), 30);
    row.log(trip.link(stop).spreadSeconds(trip.usualLinkSeconds(stop)), 10);
  }

  private static float[] readAgency(Outlook trip, @Nullable Prediction agency, int[] stops) {
    if (agency == null) {
      return new float[0];
    }
    float[] table = new float[stops.length * width(AGENCY)];
    double firstGap = Double.NaN;
    for (int step = 0; step < stops.length; step++) {
      int stop = stops[step];
      double said =
          Double.isNaN(agency.departure(stop)) ? agency.arrival(stop) : agency.departure(stop);
      if (!Double.isNaN(said)) {
        double base = TrunkInputs.base(trip, Events.departureFrom(stop));
        double scale = TrunkInputs.scale(trip, stop);
        firstGap = Double.isNaN(firstGap) ? said - base : firstGap;
        table[step * width(AGENCY)] = anchor(trip, said, base, scale);
        var row = new FeatureRow(table, step * width(AGENCY) + 1);
        row.flag(true);
        row.soft(said - base, scale);
        row.soft(said - base - firstGap, scale);
        row.soft(said - trip.run().scheduledDeparture(stop), 150);
      }
    }
    return table;
  }

  private void writeWindow(Outlook trip, float[] window, float[] known) {
    TripState state = trip.state();
    TripRun run = trip.run();
    for (int row = 0; row < STOPS_BEHIND; row++) {
      int stop = state.lastLeft() - STOPS_BEHIND + 1 + row;
      if (stop >= 0 && !Double.isNaN(state.leftAt(stop))) {
        known[row] = 1;
        int at = row * width(WINDOW);
        window[at + 2] = minutes(state.leftAt(stop) - run.scheduledDeparture(stop));
        if (stop > 0) {
          double usual = trip.usualLinkSeconds(stop);
          window[at] = minutes(run.pattern().linkMeters(stop) / 15);
          window[at + 1] = minutes(run.scheduledRunSeconds(stop));
          window[at + 3] = signals.isOnLink(run.pattern(), stop) ? 1 : 0;
          window[at + 4] = minutes(usual);
          window[at + 5] = minutes(4 * (state.leftAt(stop) - state.leftAt(stop - 1) - usual));
        }
      }
    }
  }

  private static float anchor(Outlook trip, double time, double base, double scale) {
    return bounded((Math.max(time, (double) trip.now()) - base) / scale, FURTHEST_ANCHOR);
  }

  private static float minutes(double seconds) {
    return bounded(seconds / 60, LARGEST_MINUTES);
  }

  private static float bounded(double value, double bound) {
    return Double.isNaN(value) ? 0 : (float) Math.clamp(value, -bound, bound);
  }

  @SafeVarargs
  private static List<String> join(List<String>... lists) {
    Stream<String> all = Stream.empty();
    for (List<String> list : lists) {
      all = Stream.concat(all, list.stream());
    }
    return all.toList();
  }
}
