package org.otparrivals.tracking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.timetable.TripRun;

/**
 * What is known of one vehicle on one run. The tracker changes it as reports come, so read it only
 * on the engine's thread or during a cycle. Times are epoch seconds, NaN where not observed.
 */
public final class TripState {
  private static final int TRAIL_LENGTH = 12;
  private static final double CREEP_METERS = 15;

  private final TripRun run;
  private String vehicleId;
  private final double[] arrivals;
  private final double[] departures;
  private final double[] trailTimes = new double[TRAIL_LENGTH];
  private final double[] trailMeters = new double[TRAIL_LENGTH];
  private int trailCount;
  private int reached = -1;
  private int left = -1;
  private double meters;
  private double placedAt = Double.NaN;
  private double stillSince = Double.NaN;
  private double stillMeters = Double.NEGATIVE_INFINITY;

  private boolean estimated;

  long heardAt;
  long positionAt = Long.MIN_VALUE / 2;
  boolean followedClosely;
  boolean superseded;
  boolean knownOnlyFromUpdates;
  @Nullable PositionReport lastPosition;
  int strayReports;
  double offsetMeters = Double.NaN;
  final BitSet published = new BitSet();
  final BitSet inferred = new BitSet(0);

  /** The stops whose times are the past times of a TripUpdate, which a later one may correct. */
  final BitSet correctable = new BitSet(0);

  final StopStatusFollower.Status status = new StopStatusFollower.Status();

  /** Since when its positions have had the very same coordinates. */
  long unmovedSince = positionAt;

  int reportsBehind;
  @Nullable Departure departure;

  /** Whether a stop's report, rather than a position, says that it has left. */
  boolean startedByAgency;

  /** Whether its TripUpdates keep the actual times of the stops behind it. */
  boolean timedByUpdates;

  /** Whether its run was found from its track, rather than named by the feed. */
  boolean foundByTrack;

  /** The other trip that the same vehicle runs as at the same time. */
  @Nullable TripState coupled;

  /** When a vehicle that begins its run part of the way along is due to go on; else NaN. */
  double waitsUntil = Double.NaN;

  /** Its delay when first seen under way. */
  double firstDelaySeconds = Double.NaN;

  /** The state of a run of which nothing has been seen. */
  public TripState(TripRun run, String vehicleId) {
    this.run = run;
    this.vehicleId = vehicleId;
    arrivals = new double[run.stopCount()];
    Arrays.fill(arrivals, Double.NaN);
    departures = arrivals.clone();
    meters = run.pattern().stopMeters(0);
  }

  public TripRun run() {
    return run;
  }

  /** Empty if not known. */
  public String vehicleId() {
    return vehicleId;
  }

  public double arrival(int stop) {
    return arrivals[stop];
  }

  public double departure(int stop) {
    return departures[stop];
  }

  /** The arrival, or the departure where only that was observed. */
  public double reachedAt(int stop) {
    return Double.isNaN(arrivals[stop]) ? departures[stop] : arrivals[stop];
  }

  /** The departure, or the arrival where the vehicle has left and only that was observed. */
  public double leftAt(int stop) {
    return Double.isNaN(departures[stop]) && stop <= left ? arrivals[stop] : departures[stop];
  }

  /** The last stop that the vehicle has reached, or -1. */
  public int lastReached() {
    return reached;
  }

  /** The last stop that the vehicle has left, or -1. */
  public int lastLeft() {
    return left;
  }

  public boolean hasStarted() {
    return left >= 0;
  }

  public boolean hasEnded() {
    return reached == arrivals.length - 1;
  }

  /** How far along the shape the vehicle was at {@link #placedAt}. */
  public double meters() {
    return meters;
  }

  /** When the vehicle was last placed on its shape, or NaN. */
  public double placedAt() {
    return placedAt;
  }

  /** When it goes on from there: later than {@link #placedAt} if it waits for its time. */
  public double readyAt() {
    return waitsUntil > placedAt ? waitsUntil : placedAt;
  }

  /** When anything was last heard of it, usable or not; 0 if never. */
  public long heardAt() {
    return heardAt;
  }

  /** When it last reported a position; far in the past if never. */
  public long positionAt() {
    return positionAt;
  }

  /** How far that position lay from the shape; NaN if it could not be placed. */
  public double offsetMeters() {
    return offsetMeters;
  }

  /** How long it had been standing when it was last placed. */
  public double stillSeconds() {
    return trailCount == 0 ? 0 : placedAt - stillSince;
  }

  /** Its speed in m/s over about this long before it was last placed, or NaN. */
  public double speedOver(double seconds) {
    double speed = Double.NaN;
    for (int back = 2; back <= Math.min(trailCount, TRAIL_LENGTH); back++) {
      int slot = (trailCount - back) % TRAIL_LENGTH;
      double elapsed = placedAt - trailTimes[slot];
      speed = elapsed > 0 ? (meters - trailMeters[slot]) / elapsed : speed;
      if (elapsed >= seconds) {
        break;
      }
    }
    return speed;
  }

  /** The delay where it was last placed; 0 before it has started. */
  public double delaySeconds() {
    if (!hasStarted()) {
      return 0;
    }
    // Stops may share a place, so the stops passed bound what the metres say.
    double earliest = reached > left ? run.scheduledArrival(reached) : run.scheduledDeparture(left);
    if (reached > left || hasEnded()) {
      return readyAt() - Math.clamp(readyAt(), earliest, run.scheduledDeparture(reached));
    }
    return readyAt()
        - Math.clamp(run.scheduledAt(meters), earliest, run.scheduledArrival(left + 1));
  }

  /** Whether the time of any visit was observed. */
  boolean hasTimes() {
    return IntStream.range(0, arrivals.length).anyMatch(stop -> !Double.isNaN(reachedAt(stop)));
  }

  /** The last sure sign of the vehicle on this run. */
  double heardOrPlacedAt() {
    return Double.isNaN(placedAt) ? (double) heardAt : Math.max(placedAt, (double) positionAt);
  }

  /** When it last moved by more than a creep; NaN if it was never placed. */
  double movedAt() {
    return stillSince;
  }

  boolean isSurelyUnderWay() {
    return hasStarted() && departure != null && departure.verdict() == Departure.Verdict.SURE;
  }

  void notePosition(PositionReport report) {
    boolean unmoved =
        lastPosition != null
            && lastPosition.latitude() == report.latitude()
            && lastPosition.longitude() == report.longitude();
    unmovedSince = unmoved ? unmovedSince : report.time();
    positionAt = report.time();
    lastPosition = report;
  }

  void name(String id) {
    vehicleId = id;
  }

  /** Puts the vehicle past a stop on no better ground than a delay. */
  void estimateDeparture(int passedStop, double time) {
    depart(passedStop, Double.NaN);
    trailCount = 0;
    estimatePlace(time, run.pattern().stopMeters(passedStop));
  }

  /** Places the vehicle where it was not seen. */
  void estimatePlace(double time, double alongMeters) {
    place(time, alongMeters);
    estimated = true;
  }

  /** Goes back to the last stop with an observed time, so that no visit is timed from a guess. */
  void forgetEstimate() {
    if (estimated) {
      int stop = reached;
      while (stop >= 0 && Double.isNaN(reachedAt(stop))) {
        stop--;
      }
      rewindTo(stop + 1);
      meters = run.pattern().stopMeters(Math.max(0, stop));
      placedAt = stop < 0 ? Double.NaN : stop <= left ? leftAt(stop) : reachedAt(stop);
      estimated = false;
    }
  }

  void place(double time, double alongMeters) {
    waitsUntil = Double.NaN;
    meters = alongMeters;
    placedAt = time;
    trailTimes[trailCount % TRAIL_LENGTH] = time;
    trailMeters[trailCount++ % TRAIL_LENGTH] = alongMeters;
    if (Math.abs(alongMeters - stillMeters) > CREEP_METERS) {
      stillMeters = alongMeters;
      stillSince = time;
    }
  }

  void arrive(int stop, double time) {
    arrivals[stop] = Double.isNaN(arrivals[stop]) ? time : arrivals[stop];
    reached = Math.max(reached, stop);
  }

  void depart(int stop, double time) {
    departures[stop] = Double.isNaN(departures[stop]) ? time : departures[stop];
    reached = Math.max(reached, stop);
    left = Math.max(left, stop);
  }

  /** Forgets a stop's times, but not that it was passed. */
  void forgetTimes(int stop) {
    arrivals[stop] = Double.NaN;
    departures[stop] = Double.NaN;
  }

  /** Takes back the departure from a stop at which the vehicle turns out to be standing still. */
  void stayAt(int stop) {
    departures[stop] = Double.NaN;
    left = Math.min(left, stop - 1);
  }

  /** Takes back the agency's word that a stop is passed, unless a position shows that it is. */
  void takeBackPassing(int stop) {
    boolean byPosition = placedAt <= positionAt;
    if (!byPosition || meters < run.pattern().stopMeters(stop)) {
      rewindTo(stop);
      estimated |= !byPosition;
      forgetEstimate();
      startedByAgency &= hasStarted();
    }
  }

  /** Goes back to knowing nothing of where the vehicle is. */
  void takeBackStart() {
    rewindTo(0);
    meters = run.pattern().stopMeters(0);
    placedAt = Double.NaN;
    stillMeters = Double.NEGATIVE_INFINITY;
    firstDelaySeconds = Double.NaN;
    reportsBehind = 0;
    startedByAgency = false;
    estimated = false;
  }

  /** Takes back whatever was believed of this stop and those after it. */
  void rewindTo(int stop) {
    Arrays.fill(arrivals, stop, arrivals.length, Double.NaN);
    Arrays.fill(departures, stop, departures.length, Double.NaN);
    IntStream.range(stop, arrivals.length)
        .filter(each -> !correctable.get(each))
        .forEach(published::clear);
    inferred.clear(stop, arrivals.length);
    reached = Math.min(reached, stop - 1);
    left = Math.min(left, stop - 1);
    trailCount = 0;
  }
}
