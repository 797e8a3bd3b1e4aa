package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeEvent;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Stop;
import uk.org.siri.siri21.EstimatedTimetableDeliveryStructure;
import uk.org.siri.siri21.EstimatedVehicleJourney;
import uk.org.siri.siri21.EstimatedVersionFrameStructure;

/**
 * Reads SIRI-ET deliveries as the TripUpdates message that says the same. In that message a time
 * before the update's timestamp counts as observed, so only actual times are put there.
 */
public final class SiriEstimates {
  /**
   * A journey as the timetable has it.
   *
   * @param sequences GTFS's {@code stop_sequence} of each stop
   */
  public record Planned(
      String tripId, @Nullable LocalDate serviceDate, List<Stop> stops, int[] sequences) {}

  /** Looks up SIRI's references, which may name dated journeys and scheduled stop points. */
  public interface References {
    Optional<Planned> findJourney(EstimatedVehicleJourney journey);

    /** The id of the stop, or the reference itself if it is not known. */
    String toStopId(String stopPointRef);
  }

  private final References references;

  public SiriEstimates(References references) {
    this.references = references;
  }

  /** {@code now} is when the deliveries came, in epoch seconds. */
  public FeedMessage read(
      List<EstimatedTimetableDeliveryStructure> deliveries,
      Incrementality incrementality,
      long now) {
    ZonedDateTime sentAt =
        deliveries.stream()
            .map(EstimatedTimetableDeliveryStructure::getResponseTimestamp)
            .filter(Objects::nonNull)
            .max(Comparator.naturalOrder())
            .orElse(null);
    FeedMessage.Builder message = SiriFields.startMessage(sentAt, incrementality);
    for (EstimatedTimetableDeliveryStructure delivery : deliveries) {
      for (EstimatedVersionFrameStructure frame : delivery.getEstimatedJourneyVersionFrames()) {
        ZonedDateTime frameTime = SiriFields.firstOf(frame.getRecordedAtTime(), sentAt);
        for (EstimatedVehicleJourney journey : frame.getEstimatedVehicleJourneies()) {
          if (isAboutPlannedRun(journey)) {
            ZonedDateTime recorded = SiriFields.firstOf(journey.getRecordedAtTime(), frameTime);
            TripUpdate update =
                toUpdate(
                    journey, recorded == null ? now : Math.min(recorded.toEpochSecond(), now), now);
            message
                .addEntityBuilder()
                .setId(update.getTrip().getTripId() + " " + update.getTrip().getStartDate())
                .setTripUpdate(update);
          }
        }
      }
    }
    return message.build();
  }

  /** As for OTP, a journey that is not monitored says nothing unless it is cancelled. */
  private static boolean isAboutPlannedRun(EstimatedVehicleJourney journey) {
    return !Boolean.TRUE.equals(journey.isExtraJourney())
        && (Boolean.TRUE.equals(journey.isMonitored())
            || Boolean.TRUE.equals(journey.isCancellation()));
  }

  private TripUpdate toUpdate(EstimatedVehicleJourney journey, long recordedAt, long now) {
    Planned planned = references.findJourney(journey).orElse(null);
    List<SiriCall> calls = SiriCall.listOf(journey);
    long measuredAt = Math.max(recordedAt, findLastActual(calls, now) + 1);
    TripUpdate.Builder update =
        TripUpdate.newBuilder().setTrip(describe(journey, planned)).setTimestamp(measuredAt);
    if (journey.getVehicleRef() != null) {
      update.getVehicleBuilder().setId(SiriFields.text(journey.getVehicleRef().getValue()));
    }
    boolean complete = planned != null && calls.size() == planned.stops().size();
    if (Boolean.TRUE.equals(journey.isCancellation())
        || (complete && calls.stream().allMatch(SiriCall::cancelled))) {
      update.getTripBuilder().setScheduleRelationship(ScheduleRelationship.CANCELED);
    } else if (calls.stream().anyMatch(SiriCall::extra)) {
      update.getTripBuilder().setScheduleRelationship(ScheduleRelationship.REPLACEMENT);
    } else {
      addCalls(update, calls, complete ? planned : null);
    }
    return update.build();
  }

  private static TripDescriptor.Builder describe(
      EstimatedVehicleJourney journey, @Nullable Planned planned) {
    TripDescriptor.Builder trip =
        SiriFields.describeTrip(journey.getFramedVehicleJourneyRef(), null);
    if (planned != null) {
      trip.setTripId(planned.tripId());
      LocalDate date = planned.serviceDate();
      if (date != null) {
        trip.setStartDate(date.format(DateTimeFormatter.BASIC_ISO_DATE));
      }
    } else if (!trip.hasTripId() && journey.getDatedVehicleJourneyRef() != null) {
      trip.setTripId(SiriFields.text(journey.getDatedVehicleJourneyRef().getValue()));
    }
    return trip;
  }

  /** With {@code planned}, the calls are all of the trip's, in order. */
  private void addCalls(
      TripUpdate.Builder update, List<SiriCall> calls, @Nullable Planned planned) {
    int lastRecorded = -1;
    for (int i = 0; i < calls.size(); i++) {
      lastRecorded = calls.get(i).recorded() ? i : lastRecorded;
    }
    long measuredAt = update.getTimestamp();
    for (int i = 0; i < calls.size(); i++) {
      SiriCall call = calls.get(i);
      StopTimeUpdate.Builder stop = nameStop(call, planned, i);
      if (call.cancelled()) {
        stop.setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.SKIPPED);
      } else {
        // A producer that records calls tells us that the others are still to come.
        boolean ahead = lastRecorded >= 0 && i > lastRecorded;
        boolean standing = i == lastRecorded && call.arrival().actual() != null;
        toEvent(call.arrival(), measuredAt, ahead).ifPresent(stop::setArrival);
        toEvent(call.departure(), measuredAt, ahead || standing).ifPresent(stop::setDeparture);
      }
      if (call.cancelled()
          || stop.hasArrival()
          || stop.hasDeparture()
          || stop.hasStopTimeProperties()) {
        update.addStopTimeUpdate(stop);
      }
    }
  }

  private StopTimeUpdate.Builder nameStop(SiriCall call, @Nullable Planned planned, int position) {
    String stopId = references.toStopId(call.stopPointRef());
    StopTimeUpdate.Builder stop = StopTimeUpdate.newBuilder().setStopId(stopId);
    if (planned != null) {
      Stop plannedStop = planned.stops().get(position);
      boolean moved =
          !plannedStop.id().equals(stopId) && plannedStop.stationStopIds().contains(stopId);
      if (moved) {
        stop.getStopTimePropertiesBuilder().setAssignedStopId(stopId);
      }
      if (moved || plannedStop.id().equals(stopId)) {
        stop.setStopSequence(planned.sequences()[position]);
      }
    }
    return stop;
  }

  /** An expected time that has passed is left out, or moved up if the event is known to be due. */
  private static Optional<StopTimeEvent> toEvent(
      SiriCall.Event event, long measuredAt, boolean stillDue) {
    ZonedDateTime said = SiriFields.firstOf(event.actual(), event.expected());
    if (said == null) {
      return Optional.empty();
    }
    long time = said.toEpochSecond();
    if (event.actual() == null && time < measuredAt) {
      if (!stillDue) {
        return Optional.empty();
      }
      time = measuredAt;
    }
    return Optional.of(StopTimeEvent.newBuilder().setTime(time).build());
  }

  /** An actual time that lies further ahead than clocks differ is only a prediction. */
  private static long findLastActual(List<SiriCall> calls, long now) {
    return calls.stream()
        .flatMap(call -> Stream.of(call.arrival(), call.departure()))
        .flatMap(event -> Stream.ofNullable(event.actual()))
        .mapToLong(ZonedDateTime::toEpochSecond)
        .filter(time -> time < now + FeedTimes.SKEW_SECONDS)
        .max()
        .orElse(0);
  }
}
