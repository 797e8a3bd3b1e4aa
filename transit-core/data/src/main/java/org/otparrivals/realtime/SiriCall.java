package org.otparrivals.realtime;

import java.math.BigInteger;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import uk.org.siri.siri21.CallStatusEnumeration;
import uk.org.siri.siri21.EstimatedCall;
import uk.org.siri.siri21.EstimatedVehicleJourney;
import uk.org.siri.siri21.RecordedCall;
import uk.org.siri.siri21.StopPointRefStructure;

/**
 * A RecordedCall or an EstimatedCall, which SIRI's classes keep apart.
 *
 * @param order its {@code Order}, if it has one
 */
record SiriCall(
    String stopPointRef,
    @Nullable BigInteger order,
    boolean recorded,
    boolean cancelled,
    boolean extra,
    Event arrival,
    Event departure) {

  /** The times of an arrival or a departure. */
  record Event(
      @Nullable ZonedDateTime aimed,
      @Nullable ZonedDateTime expected,
      @Nullable ZonedDateTime actual) {}

  /** In the order of the trip. A call that is cancelled stays estimated after it is passed. */
  static List<SiriCall> listOf(EstimatedVehicleJourney journey) {
    List<SiriCall> calls = new ArrayList<>();
    if (journey.getRecordedCalls() != null) {
      journey.getRecordedCalls().getRecordedCalls().forEach(call -> calls.add(of(call)));
    }
    if (journey.getEstimatedCalls() != null) {
      journey.getEstimatedCalls().getEstimatedCalls().forEach(call -> calls.add(of(call)));
    }
    if (calls.stream().allMatch(call -> call.order() != null)) {
      calls.sort(Comparator.comparing(call -> Objects.requireNonNull(call.order())));
    }
    return calls;
  }

  private static SiriCall of(RecordedCall call) {
    return new SiriCall(
        name(call.getStopPointRef()),
        call.getOrder(),
        true,
        Boolean.TRUE.equals(call.isCancellation()),
        Boolean.TRUE.equals(call.isExtraCall()),
        new Event(
            call.getAimedArrivalTime(), call.getExpectedArrivalTime(), call.getActualArrivalTime()),
        new Event(
            call.getAimedDepartureTime(),
            call.getExpectedDepartureTime(),
            call.getActualDepartureTime()));
  }

  private static SiriCall of(EstimatedCall call) {
    return new SiriCall(
        name(call.getStopPointRef()),
        call.getOrder(),
        false,
        Boolean.TRUE.equals(call.isCancellation())
            || (call.getArrivalStatus() == CallStatusEnumeration.CANCELLED
                && call.getDepartureStatus() == CallStatusEnumeration.CANCELLED),
        Boolean.TRUE.equals(call.isExtraCall()),
        new Event(call.getAimedArrivalTime(), call.getExpectedArrivalTime(), null),
        new Event(call.getAimedDepartureTime(), call.getExpectedDepartureTime(), null));
  }

  private static String name(@Nullable StopPointRefStructure stop) {
    return stop == null ? "" : SiriFields.text(stop.getValue());
  }
}
