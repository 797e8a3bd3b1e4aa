package org.otparrivals.benchmarks.transfers;

import com.google.common.math.PairedStatsAccumulator;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.DelayTable;
import org.otparrivals.transfer.SharedConditions;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Scores transfer probabilities under different assumptions of what two vehicles share. */
@Command(
    name = "transfers",
    description =
        "Scores the probabilities of close transfers, by the correlation assumed and from history alone.")
public final class TransfersBench implements Runnable {
  private static final Walk WALK = Walk.exactly(60);
  private static final int CLOSE_SECONDS = 180;
  private static final int HORIZON_SECONDS = 1800;
  private static final double[] CORRELATIONS = {0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6};

  private record Case(
      String kind, TransferOdds odds, ActualTimes.Call feeder, ActualTimes.Call connection) {}

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RecordedDays days = new RecordedDays();

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Case> cases = new ArrayList<>();
  private final Map<LocalDate, DelayTable> morningDelays = new HashMap<>();

  @Override
  public void run() {
    Timetable timetable = GtfsLoader.load(days.gtfs());
    List<List<Crossing>> crossings = new ArrayList<>(Crossing.listByPatterns(timetable));
    // Few routes share a street for long, so buses of one route show what sharing it does.
    for (Pattern pattern : timetable.listPatterns()) {
      int stop = 2 * pattern.stopCount() / 3;
      crossings.add(List.of(new Crossing(pattern, stop, pattern, stop)));
    }
    ActualTimes actual =
        days.replay(
            timetable,
            days.listMoments(timetable, 300),
            // Every run that is due, and not only those that a cycle would publish.
            (now, engine, delays) ->
                collect(
                    engine.forecast(now, engine.listRuns(now)),
                    morningDelays.computeIfAbsent(timetable.dateAt(now), _ -> delays),
                    crossings));
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "%-28s %6s %7s %7s %7s  Brier at correlations %s%n",
        "Transfers", "cases", "Brier", "calib.", "corr.", Arrays.toString(CORRELATIONS));
    cases.stream()
        .filter(
            each ->
                !Double.isNaN(actual.arrival(each.feeder()) + actual.departure(each.connection())))
        .collect(Collectors.groupingBy(Case::kind, TreeMap::new, Collectors.toList()))
        .forEach((kind, group) -> print(kind, group, actual, out));
  }

  private void collect(List<TripForecast> due, DelayTable delays, List<List<Crossing>> crossings) {
    Map<Pattern, List<TripForecast>> trips =
        due.stream().collect(Collectors.groupingBy(trip -> trip.run().pattern()));
    for (List<Crossing> places : crossings) {
      // Routes that share a street meet at every stop of it, and a few of those stand for all.
      for (int draw = 0; draw < Math.ceilDiv(places.size(), 3); draw++) {
        Crossing place = places.get(random.nextInt(places.size()));
        for (TripForecast feeder : trips.getOrDefault(place.feeder(), List.of())) {
          for (TripForecast connection : trips.getOrDefault(place.connection(), List.of())) {
            if (!feeder.run().equals(connection.run())) {
              collectLive(place, feeder, connection);
              collectHistory(place, feeder, connection.run(), delays);
            }
          }
        }
      }
    }
  }

  private void collectLive(Crossing place, TripForecast feeder, TripForecast connection) {
    if (feeder.nextStop() >= place.alight() || connection.nextStop() > place.board()) {
      return;
    }
    TransferOdds odds =
        TransferOdds.between(feeder, place.alight(), WALK, connection, place.board());
    if (Math.abs(odds.slackSeconds()) <= CLOSE_SECONDS
        && odds.feederArrival().median() <= feeder.issuedAt() + HORIZON_SECONDS) {
      boolean sameStreet =
          SharedConditions.sharedWay(feeder, place.alight(), connection, place.board()) >= 0.5;
      String kind =
          !feeder.hasStarted() || !connection.hasStarted()
              ? "live, one not yet started"
              : sameStreet ? "live, mostly the same links" : "live, other links";
      add(kind, odds, place, feeder.run(), connection.run());
    }
  }

  /** Picked by the timetable alone, and at one moment for each feeder. */
  private void collectHistory(
      Crossing place, TripForecast feeder, TripRun connection, DelayTable delays) {
    long arrival = feeder.run().scheduledArrival(place.alight());
    long slack = connection.scheduledDeparture(place.board()) - arrival - 60;
    if (Math.abs(slack) <= CLOSE_SECONDS
        && (feeder.run().scheduledStart() - feeder.issuedAt()) / 300 == 3) {
      var in = delays.find(feeder.run(), Events.arrivalAt(place.alight()));
      var out = delays.find(connection, Events.departureFrom(place.board()));
      if (in.isPresent() && out.isPresent()) {
        var odds = new TransferOdds(in.get(), WALK, out.get(), SharedConditions.SAME_CITY);
        add("history before that day", odds, place, feeder.run(), connection);
      }
    }
  }

  private void add(
      String kind, TransferOdds odds, Crossing place, TripRun feeder, TripRun connection) {
    cases.add(
        new Case(
            kind,
            odds,
            ActualTimes.Call.of(feeder, place.alight()),
            ActualTimes.Call.of(connection, place.board())));
  }

  private static void print(String kind, List<Case> group, ActualTimes actual, PrintWriter out) {
    double[] made =
        group.stream()
            .mapToDouble(
                each ->
                    actual.departure(each.connection())
                            >= actual.arrival(each.feeder()) + WALK.typicalSeconds()
                        ? 1
                        : 0)
            .toArray();
    double[] said = group.stream().mapToDouble(each -> each.odds().probability()).toArray();
    out.printf(
        Locale.ROOT,
        "%-28s %6d %7.4f %7.4f %7.2f ",
        kind,
        made.length,
        brier(said, made),
        calibrationError(said, made),
        correlation(group, actual));
    for (double correlation : CORRELATIONS) {
      double[] assumed =
          group.stream()
              .map(Case::odds)
              .mapToDouble(
                  odds ->
                      new TransferOdds(
                              odds.feederArrival(), WALK, odds.connectionDeparture(), correlation)
                          .probability())
              .toArray();
      out.printf(Locale.ROOT, " %.4f", brier(assumed, made));
    }
    out.println();
  }

  /** Of where the two real times fell in their distributions, as the copula's correlation. */
  private static double correlation(List<Case> group, ActualTimes actual) {
    PairedStatsAccumulator places = new PairedStatsAccumulator();
    for (Case each : group) {
      places.add(
          each.odds().feederArrival().probabilityBefore(actual.arrival(each.feeder())),
          each.odds().connectionDeparture().probabilityBefore(actual.departure(each.connection())));
    }
    return group.size() < 3
        ? Double.NaN
        : 2 * Math.sin(Math.PI / 6 * places.pearsonsCorrelationCoefficient());
  }

  private static double brier(double[] said, double[] made) {
    return IntStream.range(0, said.length).mapToDouble(i -> Math.pow(said[i] - made[i], 2)).sum()
        / said.length;
  }

  /** The mean gap between what was said and what happened, over ten bins. */
  private static double calibrationError(double[] said, double[] made) {
    double[] gaps = new double[10];
    for (int i = 0; i < said.length; i++) {
      gaps[Math.min(9, (int) (10 * said[i]))] += said[i] - made[i];
    }
    return Arrays.stream(gaps).map(Math::abs).sum() / said.length;
  }
}
