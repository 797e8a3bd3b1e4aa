package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import uk.org.siri.siri21.FramedVehicleJourneyRefStructure;
import uk.org.siri.siri21.LineRef;

/** The parts that SIRI's services share, as GTFS-Realtime has them. Any element may be missing. */
final class SiriFields {
  private SiriFields() {}

  static FeedMessage.Builder startMessage(
      @Nullable ZonedDateTime sentAt, Incrementality incrementality) {
    FeedHeader.Builder header =
        FeedHeader.newBuilder().setGtfsRealtimeVersion("2.0").setIncrementality(incrementality);
    if (sentAt != null) {
      header.setTimestamp(sentAt.toEpochSecond());
    }
    return FeedMessage.newBuilder().setHeader(header);
  }

  static TripDescriptor.Builder describeTrip(
      @Nullable FramedVehicleJourneyRefStructure journey, @Nullable LineRef line) {
    TripDescriptor.Builder trip = TripDescriptor.newBuilder();
    if (line != null) {
      trip.setRouteId(text(line.getValue()));
    }
    if (journey != null && journey.getDatedVehicleJourneyRef() != null) {
      trip.setTripId(text(journey.getDatedVehicleJourneyRef()));
    }
    if (journey != null && journey.getDataFrameRef() != null) {
      // Most profiles put the service date there, but the standard allows any code.
      String frame = text(journey.getDataFrameRef().getValue());
      if (frame.matches("\\d{4}-\\d\\d-\\d\\d")) {
        trip.setStartDate(frame.replace("-", ""));
      }
    }
    return trip;
  }

  static String text(@Nullable String value) {
    return value == null ? "" : value.strip();
  }

  static @Nullable ZonedDateTime firstOf(
      @Nullable ZonedDateTime preferred, @Nullable ZonedDateTime otherwise) {
    return preferred != null ? preferred : otherwise;
  }
}
