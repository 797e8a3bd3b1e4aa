package org.otparrivals.it;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.timetable.TripRun;

/** Writes SIRI-ET as a producer would: recorded calls behind a vehicle, and estimates ahead. */
final class SiriWriter {
  private SiriWriter() {}

  static byte[] delivery(long now, String journeys) {
    return """
        <Siri xmlns="http://www.siri.org.uk/siri" version="2.0"><ServiceDelivery>
          <ResponseTimestamp>%1$s</ResponseTimestamp>
          <EstimatedTimetableDelivery version="2.0"><ResponseTimestamp>%1$s</ResponseTimestamp>
            <EstimatedJourneyVersionFrame>%2$s</EstimatedJourneyVersionFrame>
          </EstimatedTimetableDelivery>
        </ServiceDelivery></Siri>
        """
        .formatted(Instant.ofEpochSecond(now), journeys)
        .getBytes(StandardCharsets.UTF_8);
  }

  /**
   * The events before {@code now} are actual, and the rest expected at the last one's delay. The
   * functions give a trip's and a stop's reference for its id.
   */
  static String journey(
      DrivenTrip trip, long now, UnaryOperator<String> tripRef, UnaryOperator<String> stopRef) {

    TripRun run = trip.run();
    StringBuilder recorded = new StringBuilder();
    StringBuilder estimated = new StringBuilder();
    long delay = 0;
    long earliest = now;
    for (int stop = 0; stop < run.stopCount(); stop++) {
      StringBuilder call =
          new StringBuilder(
              "<StopPointRef>%s</StopPointRef><Order>%d</Order>"
                  .formatted(stopRef.apply(run.pattern().stops().get(stop).id()), stop + 1));
      for (String event : List.of("Arrival", "Departure")) {
        boolean arrival = event.equals("Arrival");
        long aimed = arrival ? run.scheduledArrival(stop) : run.scheduledDeparture(stop);
        long time = (long) (arrival ? trip.arrivals() : trip.departures())[stop];
        boolean past = time < now;
        if (past) {
          delay = time - aimed;
        } else {
          earliest = Math.max(earliest, aimed + delay);
        }
        call.append(element("Aimed" + event, aimed));
        call.append(past ? element("Actual" + event, time) : element("Expected" + event, earliest));
      }
      if ((long) trip.arrivals()[stop] < now) {
        recorded.append("<RecordedCall>").append(call).append("</RecordedCall>");
      } else {
        estimated.append("<EstimatedCall>").append(call).append("</EstimatedCall>");
      }
    }
    return """
        <EstimatedVehicleJourney><RecordedAtTime>%s</RecordedAtTime>
          <FramedVehicleJourneyRef><DataFrameRef>%s</DataFrameRef>
            <DatedVehicleJourneyRef>%s</DatedVehicleJourneyRef></FramedVehicleJourneyRef>
          <Monitored>true</Monitored><PredictionInaccurate>true</PredictionInaccurate>
          <Occupancy>standingAvailable</Occupancy><VehicleRef>%s</VehicleRef>
          <RecordedCalls>%s</RecordedCalls><EstimatedCalls>%s</EstimatedCalls>
          <IsCompleteStopSequence>true</IsCompleteStopSequence></EstimatedVehicleJourney>
        """
        .formatted(
            Instant.ofEpochSecond(now),
            run.serviceDate(),
            tripRef.apply(run.trip().id()),
            trip.vehicleId(),
            recorded,
            estimated);
  }

  /** A run whose every event comes so many seconds late. */
  static DrivenTrip late(TripRun run, String vehicleId, int seconds) {
    return new DrivenTrip(
        run,
        vehicleId,
        run.scheduledStart(),
        IntStream.range(0, run.stopCount())
            .mapToDouble(i -> run.scheduledArrival(i) + seconds)
            .toArray(),
        IntStream.range(0, run.stopCount())
            .mapToDouble(i -> run.scheduledDeparture(i) + seconds)
            .toArray());
  }

  private static String element(String name, long time) {
    return "<%1$sTime>%2$s</%1$sTime>".formatted(name, Instant.ofEpochSecond(time));
  }
}
