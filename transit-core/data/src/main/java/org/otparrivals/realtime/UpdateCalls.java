package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeEvent;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.util.ArrayList;
import java.util.List;
import org.otparrivals.observation.AgencyUpdate.Call;
import org.otparrivals.observation.AgencyUpdate.EventTime;
import org.otparrivals.observation.StopReference;

/** Reads what a TripUpdate says of its stops. */
final class UpdateCalls {
  private static final int DAY_SECONDS = 86_400;

  private UpdateCalls() {}

  /** The trip's own delay comes last, as a call at {@link StopReference#NEXT}. */
  static List<Call> of(TripUpdate update) {
    List<Call> calls = new ArrayList<>(update.getStopTimeUpdateCount() + 1);
    for (StopTimeUpdate call : update.getStopTimeUpdateList()) {
      calls.add(call(call));
    }
    if (update.hasDelay()) {
      calls.add(
          new Call(
              StopReference.NEXT,
              false,
              EventTime.ABSENT,
              new EventTime(Double.NaN, mend(update.getDelay()))));
    }
    return calls;
  }

  /** Only the skipped stops and changed platforms, without times. */
  static List<Call> keepFacts(List<Call> calls) {
    return calls.stream()
        .filter(Call::isFact)
        .map(
            call ->
                new Call(
                    call.stop(),
                    call.skipped(),
                    EventTime.ABSENT,
                    EventTime.ABSENT,
                    call.noData(),
                    call.assignedStopId()))
        .toList();
  }

  private static Call call(StopTimeUpdate call) {
    var relationship = call.getScheduleRelationship();
    boolean skipped = relationship == StopTimeUpdate.ScheduleRelationship.SKIPPED;
    boolean noData = relationship == StopTimeUpdate.ScheduleRelationship.NO_DATA;
    boolean timed = !skipped && !noData;
    return new Call(
        EntityReader.stop(call.hasStopSequence(), call.getStopSequence(), call.getStopId()),
        skipped,
        timed ? event(call.getArrival()) : EventTime.ABSENT,
        timed ? event(call.getDeparture()) : EventTime.ABSENT,
        noData,
        EntityReader.id(call.getStopTimeProperties().getAssignedStopId()));
  }

  private static EventTime event(StopTimeEvent event) {
    long time = FeedTimes.toSeconds(event.getTime());
    if (time == FeedTimes.ABSENT && !event.hasDelay()) {
      return EventTime.ABSENT;
    }
    return new EventTime(
        time == FeedTimes.ABSENT ? Double.NaN : (double) time,
        event.hasDelay() ? mend(event.getDelay()) : Double.NaN);
  }

  /** A delay near 24 hours is the producer's wrong service date. */
  private static double mend(long delaySeconds) {
    return (double)
        (Math.abs(Math.abs(delaySeconds) - DAY_SECONDS) < DAY_SECONDS / 4
            ? delaySeconds - Long.signum(delaySeconds) * (long) DAY_SECONDS
            : delaySeconds);
  }
}
