package org.otparrivals.simulation;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.otparrivals.history.StopVisitsWriter;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.ObservationSource;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.observation.TripReference;
import org.otparrivals.timetable.Shape;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * A made-up bus network with rush hours, bunching, incidents and GPS noise, for the demo, tests and
 * benchmarks. All of it follows from the {@link CityPlan}. Days are driven when asked for and only
 * the latest are kept, so years of history take little memory. Safe for many threads.
 */
public final class SimulatedCity {
  /** No trip ends later than this after the day's last departure. */
  private static final int RUN_OUT_SECONDS = 6 * 3600;

  private final CityPlan plan;
  private final Timetable timetable;
  private final LoadingCache<LocalDate, SimulatedDay> days;

  SimulatedCity(CityPlan plan) {
    this.plan = plan;
    Timetable planned = Schedule.plan(plan);
    timetable = planned;
    days =
        CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(3)
            .build(CacheLoader.from(date -> new SimulatedDay(plan, planned, date)));
  }

  public CityPlan plan() {
    return plan;
  }

  /** Trip ids read like {@code r1-out-0710} and {@code r2-in-0703}. */
  public Timetable timetable() {
    return timetable;
  }

  public LocalDate firstDate() {
    return plan.service().firstDate();
  }

  /** The first moment of a day at which every vehicle is out. */
  public long fullServiceAt(LocalDate date) {
    return timetable.dayStart(date) + plan.service().firstSeconds() + Schedule.turnSeconds(plan);
  }

  /** The truth about a service date, by scheduled start. */
  public List<DrivenTrip> listDrivenTrips(LocalDate date) {
    return days.getUnchecked(date).listTrips();
  }

  /** One report from each vehicle in service, at any moment. */
  public List<PositionReport> listPositions(long time) {
    LocalDate today = timetable.dateAt(time);
    return listPositions(time, today.minusDays(1), today.plusDays(1));
  }

  /** The same as a GTFS-Realtime VehiclePositions message. */
  public byte[] vehiclePositions(long time) {
    return CityExport.vehiclePositions(time, listPositions(time));
  }

  /** Every position report of the service dates, both included. */
  public ObservationSource positions(LocalDate from, LocalDate to) {
    return (observations, progress) -> {
      int every = plan.reporting().everySeconds();
      long time = Long.MIN_VALUE;
      for (LocalDate date = from; !date.isAfter(to); date = date.plusDays(1)) {
        var trips = listDrivenTrips(date);
        double end = trips.stream().mapToDouble(DrivenTrip::signOff).max().orElse(0);
        time = Math.max(time, Math.floorDiv(opening(date), every) * every);
        for (; time < end; time += every) {
          listPositions(time, date, date.equals(to) ? to : date.plusDays(1)).forEach(observations);
        }
        progress.accept(shareDone(from, date, to));
      }
    };
  }

  /** The true {@link StopVisit}s: far cheaper than positions where only learning matters. */
  public ObservationSource visits(LocalDate from, LocalDate to) {
    return inTimeOrder(from, to, trip -> trip.listVisits().stream());
  }

  /** The true arrivals and departures, as an agency's own stop visits would give them. */
  public ObservationSource stopReports(LocalDate from, LocalDate to) {
    return inTimeOrder(
        from, to, trip -> trip.listVisits().stream().flatMap(SimulatedCity::reportsOf));
  }

  /**
   * An agency's TripUpdates that list only the stops ahead, as polls at a fixed period find them.
   */
  public ObservationSource tripUpdates(LocalDate from, LocalDate to, int everySeconds) {
    return inTimeOrder(from, to, trip -> AgencyFeed.poll(trip, everySeconds).stream());
  }

  public void writeGtfs(Path zip) {
    new GtfsWriter(timetable).write(zip);
  }

  /** Writes TIDES {@code vehicle_locations}; gzip if the name ends in .gz. */
  public void writeVehicleLocations(Path csv, LocalDate from, LocalDate to) {
    CityExport.writeVehicleLocations(csv, positions(from, to));
  }

  /** Writes the truth as TIDES {@code stop_visits}; gzip if the name ends in .gz. */
  public void writeStopVisits(Path csv, LocalDate from, LocalDate to) {
    try (StopVisitsWriter writer = new StopVisitsWriter(csv)) {
      visits(from, to).read(visit -> writer.write((StopVisit) visit), _ -> {});
      writer.finish();
    }
  }

  private List<PositionReport> listPositions(long time, LocalDate from, LocalDate to) {
    List<PositionReport> reports = new ArrayList<>();
    for (LocalDate date = from; !date.isAfter(to); date = date.plusDays(1)) {
      long closing = timetable.dayStart(date) + plan.service().lastSeconds() + RUN_OUT_SECONDS;
      if (time >= opening(date) && time < closing) {
        days.getUnchecked(date).forEachReporting(time, trip -> reports.add(report(trip, time)));
      }
    }
    return reports;
  }

  private PositionReport report(DrivenTrip trip, long time) {
    Shape shape = trip.run().pattern().shape();
    double meters = trip.metersAt(time);
    SplittableRandom gps =
        new KeyedRandom(plan.seed()).about(trip.vehicleId()).about(time).random();
    double noise = plan.reporting().noiseMeters();
    double latitude = shape.latitudeAt(meters);
    double north = shape.latitudeAt(meters + 5) - shape.latitudeAt(meters - 5);
    double east = shape.longitudeAt(meters + 5) - shape.longitudeAt(meters - 5);
    double heading = Math.toDegrees(Math.atan2(east * Math.cos(Math.toRadians(latitude)), north));
    TripRun run = trip.run();
    return new PositionReport(
        time,
        new TripReference(
            run.trip().id(), run.pattern().route().id(), run.serviceDate(), TripReference.NO_START),
        trip.vehicleId(),
        StreetGrid.north(latitude, noise * gps.nextGaussian()),
        StreetGrid.east(shape.longitudeAt(meters), noise * gps.nextGaussian()),
        Math.rint(heading + 360) % 360);
  }

  private ObservationSource inTimeOrder(
      LocalDate from, LocalDate to, Function<DrivenTrip, Stream<? extends Observation>> events) {
    return (observations, progress) -> {
      List<Observation> waiting = new ArrayList<>();
      for (LocalDate date = from; !date.isAfter(to); date = date.plusDays(1)) {
        listDrivenTrips(date).stream().flatMap(events).forEach(waiting::add);
        waiting.sort(Comparator.comparingLong(Observation::time));
        long nextDay = date.equals(to) ? Long.MAX_VALUE : opening(date.plusDays(1));
        waiting.stream().takeWhile(event -> event.time() < nextDay).forEach(observations);
        waiting.removeIf(event -> event.time() < nextDay);
        progress.accept(shareDone(from, date, to));
      }
    };
  }

  private static Stream<StopReport> reportsOf(StopVisit visit) {
    StopVisit.Journey journey = visit.journey();
    var trip = TripReference.of(journey.tripId(), journey.serviceDate());
    var stop = new StopReference(visit.stopSequence(), visit.stopId());
    Stream.Builder<StopReport> reports = Stream.builder();
    if (!Double.isNaN(visit.arrival())) {
      var event =
          Double.isNaN(visit.departure())
              ? StopReport.Event.ARRIVAL_ONLY
              : StopReport.Event.ARRIVAL;
      reports.add(
          new StopReport(Math.round(visit.arrival()), trip, journey.vehicleId(), stop, event));
    }
    if (!Double.isNaN(visit.departure())) {
      reports.add(
          new StopReport(
              Math.round(visit.departure()),
              trip,
              journey.vehicleId(),
              stop,
              StopReport.Event.DEPARTURE));
    }
    return reports.build();
  }

  private long opening(LocalDate date) {
    return timetable.dayStart(date) + plan.service().firstSeconds() - SimulatedDay.SIGN_ON_SECONDS;
  }

  private static double shareDone(LocalDate from, LocalDate done, LocalDate to) {
    return (done.toEpochDay() - from.toEpochDay() + 1.0)
        / (to.toEpochDay() - from.toEpochDay() + 1);
  }
}
