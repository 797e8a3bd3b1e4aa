package org.otparrivals.prediction;

import java.util.BitSet;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.Events;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.links.UsualDay;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.tracking.TripState;

/**
 * The predictor input: everything that may be known of one trip at one moment, live and in
 * training. It points at state that moves on, so take what you need before the next observation.
 */
public final class Outlook {
  private static final double NEIGHBOUR_PRIOR_SECONDS = 120;

  private final Moment moment;
  private final TripState state;
  private final TripRun run;
  private final DayType dayType;
  private final LinkRecord[] links;
  private final @Nullable Handover handover;
  private final double delaySeconds;
  private final BitSet shifted;
  private final float[] usualRuns;
  private final float[] usualDwells;
  private final Prediction usual;
  private final BooleanSupplier expired;

  Outlook(Moment moment, TripState state, @Nullable Handover handover) {
    this.moment = moment;
    this.state = state;
    this.handover = handover;
    shifted = new BitSet(0);
    expired = () -> false;
    run = state.run();
    dayType = moment.conditions().dayTypes().of(run.serviceDate());
    links = moment.conditions().along(run.pattern());
    delaySeconds =
        state.hasStarted() ? state.delaySeconds() : earliestStart() - run.scheduledStart();
    usualRuns = new float[links.length];
    usualDwells = new float[links.length];
    lookUpUsualTimes();
    usual = drive(this::usualLinkSeconds);
  }

  private Outlook(Outlook same, BooleanSupplier expired) {
    this.expired = expired;
    moment = same.moment;
    state = same.state;
    run = same.run;
    dayType = same.dayType;
    links = same.links;
    handover = same.handover;
    delaySeconds = same.delaySeconds;
    shifted = same.shifted;
    usualRuns = same.usualRuns;
    usualDwells = same.usualDwells;
    usual = same.usual;
  }

  /**
   * The same outlook for a model that runs against a deadline. Once that has expired the state has
   * moved on, and reading it throws {@link CancellationException}.
   */
  public Outlook until(BooleanSupplier expired) {
    return new Outlook(this, expired);
  }

  public Moment moment() {
    requireCurrent();
    return moment;
  }

  public long now() {
    return moment.now();
  }

  public TripState state() {
    requireCurrent();
    return state;
  }

  public TripRun run() {
    return run;
  }

  public int stopCount() {
    return links.length;
  }

  public DayType dayType() {
    return dayType;
  }

  /** The first stop not yet left; the vehicle may be standing at it. */
  public int nextStop() {
    return state().lastLeft() + 1;
  }

  /** The first event that may still lie ahead. */
  public int firstEvent() {
    return Events.arrivalAt(nextStop())
        + (state.hasStarted() && state.lastReached() >= nextStop() ? 1 : 0);
  }

  /** What is known of the link that leads to a stop. */
  public LinkRecord link(int stop) {
    requireCurrent();
    return links[stop];
  }

  /** The mean running time to a stop, at the time of day when this vehicle drives it. */
  public double usualRunSeconds(int stop) {
    return usualRuns[stop];
  }

  /** Whether the link has changed so much that its usual time is that of the last vehicles. */
  public boolean hasShifted(int stop) {
    return shifted.get(stop);
  }

  public boolean hasShiftAhead() {
    return shifted.nextSetBit(nextStop()) >= 0;
  }

  public double usualDwellSeconds(int stop) {
    return usualDwells[stop];
  }

  /** Run and dwell together: from leaving the stop before to leaving this one. */
  public double usualLinkSeconds(int stop) {
    return usualRuns[stop] + usualDwells[stop];
  }

  /** The rest of the trip at the usual times. Shared: do not change it. */
  public Prediction usual() {
    return usual;
  }

  /** The vehicle still to come off an earlier trip of the block, if one is known. */
  public @Nullable Handover findHandover() {
    requireCurrent();
    return handover;
  }

  /** The present delay; before the start, the delay with which the trip can start at best. */
  public double delaySeconds() {
    return delaySeconds;
  }

  /** The share of the link to {@link #nextStop} that the vehicle has driven, from 0 to 1. */
  public double linkProgress() {
    int stop = nextStop();
    if (stop == 0 || stop == links.length || state.lastReached() >= stop) {
      return stop == 0 ? 0 : 1;
    }
    double from = run.pattern().stopMeters(stop - 1) + moment.stopRadiusMeters();
    double to = run.pattern().stopMeters(stop) - moment.stopRadiusMeters();
    return to <= from ? 1 : Math.clamp((state.meters() - from) / (to - from), 0, 1);
  }

  /** The chance that an early vehicle waits at a stop for its scheduled departure. */
  public double waitingShare(int stop) {
    return moment.conditions().waitingShare(links[stop], run, stop);
  }

  /**
   * Drives the rest of the trip from where the vehicle is, given each link's time from departure to
   * departure. That time is split into run and dwell as usual, and an early vehicle waits where
   * others were seen to. From the first link that is NaN on, the answer abstains.
   */
  public Prediction drive(IntToDoubleFunction linkSeconds) {
    Prediction times = new Prediction(this);
    double time = state.hasStarted() ? state.readyAt() : earliestStart();
    if (!state.hasStarted()) {
      times.set(0, time, time);
    }
    for (int stop = Math.max(1, nextStop()); stop < links.length; stop++) {
      double seconds = Math.max(0, linkSeconds.applyAsDouble(stop));
      if (!Double.isFinite(seconds)) {
        break;
      }
      double dwell = seconds * usualDwells[stop] / Math.max(usualLinkSeconds(stop), 1e-3);
      double arrival = time + (seconds - dwell) * (stop == nextStop() ? 1 - linkProgress() : 1);
      if (state.lastReached() >= stop) {
        double ahead = run.pattern().stopMeters(stop) + moment.stopRadiusMeters() - state.meters();
        dwell *= Math.clamp(ahead / (2 * moment.stopRadiusMeters() + 1e-3), 0.3, 1);
        arrival = time;
      }
      time = arrival + (stop == links.length - 1 ? 0 : dwell);
      if (time < run.scheduledDeparture(stop)
          && stop < links.length - 1
          && waitingShare(stop) > 0.5) {
        time = run.scheduledDeparture(stop);
      }
      times.set(stop, arrival, time);
    }
    return times;
  }

  private void requireCurrent() {
    if (expired.getAsBoolean()) {
      throw new CancellationException("the model's time is up");
    }
  }

  private double earliestStart() {
    double start = run.scheduledStart();
    start = handover == null ? start : Math.max(start, handover.freeAt());
    return state.placedAt() > start ? state.placedAt() : start;
  }

  private void lookUpUsualTimes() {
    UsualDay day = moment.conditions().usualDay(dayType);
    double delay = delaySeconds();
    double known = NEIGHBOUR_PRIOR_SECONDS;
    double planned = NEIGHBOUR_PRIOR_SECONDS;
    boolean anyNew = false;
    for (int stop = 1; stop < links.length; stop++) {
      lookUp(stop, day, delay, 1);
      if (links[stop].experience() >= 3) {
        known += usualLinkSeconds(stop);
        planned += run.scheduledRunSeconds(stop);
      } else {
        anyNew = true;
      }
    }
    // A link without history starts from its scheduled time, scaled as the trip's known links
    // differ from theirs.
    for (int stop = 1; anyNew && stop < links.length; stop++) {
      if (links[stop].experience() < 3) {
        lookUp(stop, day, delay, Math.clamp(known / planned, 0.5, 2));
      }
    }
  }

  private void lookUp(int stop, UsualDay day, double delay, double stretch) {
    double secondsOfDay = run.scheduledDeparture(stop - 1) + delay - run.dayStart();
    double dwell = day.dwellSeconds(links[stop], secondsOfDay);
    double scheduled = Math.max(0, stretch * run.scheduledRunSeconds(stop) - dwell);
    double changed = links[stop].shiftedRunSeconds(now());
    shifted.set(stop, !Double.isNaN(changed));
    usualDwells[stop] = (float) dwell;
    usualRuns[stop] =
        (float) (hasShifted(stop) ? changed : day.runSeconds(links[stop], secondsOfDay, scheduled));
  }
}
