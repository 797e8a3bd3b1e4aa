package org.otparrivals.realtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entur.siri21.util.SiriXml;
import org.junit.jupiter.api.Test;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Stop;
import uk.org.siri.siri21.EstimatedVehicleJourney;

/** Times are written as {@code [08:00]}. The journey {@code t} calls at A, B and C. */
class SiriEstimatesTest {
  private static final String MONITORED = "<Monitored>true</Monitored>";
  private static final String LEFT_A =
      recorded("A", "<ActualDepartureTime>[08:01]</ActualDepartureTime>");
  private static final String TO_C = estimated("C", "08:12");

  private final SiriEstimates.References references =
      new SiriEstimates.References() {
        @Override
        public Optional<SiriEstimates.Planned> findJourney(EstimatedVehicleJourney journey) {
          List<Stop> stops =
              Stream.of("A", "B", "C")
                  .map(id -> new Stop(id, id, 0, 0, Set.of(id, id + "2")))
                  .toList();
          return Optional.of(
                  new SiriEstimates.Planned("t", TestNetwork.DAY, stops, new int[] {10, 20, 30}))
              .filter(_ -> journey.getDatedVehicleJourneyRef().getValue().equals("dated"));
        }

        @Override
        public String toStopId(String stopPointRef) {
          return stopPointRef;
        }
      };

  @Test
  void actualTimesLieBeforeTheTimestampAndTheVehicleIsKept() throws Exception {
    TripUpdate update =
        read(
            "<RecordedAtTime>[08:02]</RecordedAtTime><VehicleRef>bus</VehicleRef>" + MONITORED,
            LEFT_A,
            estimated("B", "08:07") + TO_C);
    assertThat(
        describe(update), is("t at 08:02:00: 10 A -/08:01:00, 20 B 08:07:00/-, 30 C 08:12:00/-"));
    assertThat(update.getVehicle().getId(), is("bus"));
    assertThat(update.getTrip().getStartDate(), is("20260303"));
  }

  @Test
  void aTimestampThatIsNoLaterThanAnActualTimeMovesPastIt() throws Exception {
    assertThat(
        read("<RecordedAtTime>[08:01]</RecordedAtTime>" + MONITORED, LEFT_A, TO_C).getTimestamp(),
        is(at("08:01:01")));
  }

  @Test
  void anEstimateThatHasLapsedIsNeverAnObservation() throws Exception {
    String lapsed = estimated("B", "08:03") + TO_C;
    assertThat(
        describe(read(MONITORED, LEFT_A, lapsed)),
        is("t at 08:05:00: 10 A -/08:01:00, 20 B 08:05:00/-, 30 C 08:12:00/-"));
    assertThat(
        describe(read(MONITORED, "", estimated("A", "08:00") + lapsed)),
        is("t at 08:05:00: 30 C 08:12:00/-"));
  }

  @Test
  void aVehicleWithOnlyAnActualArrivalIsStillAtItsStop() throws Exception {
    String standing =
        recorded(
            "B",
            "<ActualArrivalTime>[08:03]</ActualArrivalTime><ExpectedDepartureTime>[08:04]</ExpectedDepartureTime>");
    assertThat(
        describe(read(MONITORED, LEFT_A + standing, TO_C)), containsString("B 08:03:00/08:05:00"));
  }

  @Test
  void factsKeepTheirMeaning() throws Exception {
    String skipped =
        "<EstimatedCall><StopPointRef>B</StopPointRef><Cancellation>true</Cancellation></EstimatedCall>";
    TripUpdate update = read(MONITORED, LEFT_A, skipped + estimated("C2", "08:12"));
    assertThat(update.getStopTimeUpdate(1).getScheduleRelationship().name(), is("SKIPPED"));
    assertThat(update.getStopTimeUpdate(2).getStopTimeProperties().getAssignedStopId(), is("C2"));
    assertThat(relationship(read("<Cancellation>true</Cancellation>", "", "")), is("CANCELED"));
    assertThat(
        relationship(read(MONITORED, LEFT_A, skipped.replace("Cancellation", "ExtraCall"))),
        is("REPLACEMENT"));
  }

  @Test
  void journeysThatAreExtraOrNotMonitoredSayNothing() throws Exception {
    assertThat(readAll("dated", "<Monitored>false</Monitored>", LEFT_A, TO_C), is(empty()));
    assertThat(
        readAll("dated", "<ExtraJourney>true</ExtraJourney>" + MONITORED, LEFT_A, TO_C),
        is(empty()));
  }

  @Test
  void anUnknownJourneyKeepsItsNameSoThatTheMatchRateShowsIt() throws Exception {
    assertThat(
        describe(readAll("other", MONITORED, "", TO_C).getFirst()),
        is("other at 08:05:00: 0 C 08:12:00/-"));
  }

  private TripUpdate read(String head, String recorded, String estimated) throws Exception {
    return readAll("dated", head, recorded, estimated).getFirst();
  }

  private List<TripUpdate> readAll(String journey, String head, String recorded, String estimated)
      throws Exception {
    String xml =
        """
        <Siri xmlns="http://www.siri.org.uk/siri" version="2.0"><ServiceDelivery><EstimatedTimetableDelivery>
          <ResponseTimestamp>[08:05]</ResponseTimestamp><EstimatedJourneyVersionFrame><EstimatedVehicleJourney>
            <DatedVehicleJourneyRef>%s</DatedVehicleJourneyRef>%s
            <RecordedCalls>%s</RecordedCalls><EstimatedCalls>%s</EstimatedCalls>
          </EstimatedVehicleJourney></EstimatedJourneyVersionFrame>
        </EstimatedTimetableDelivery></ServiceDelivery></Siri>
        """
            .formatted(journey, head, recorded, estimated);
    String timed =
        Pattern.compile("\\[(.*?)]")
            .matcher(xml)
            .replaceAll(time -> Instant.ofEpochSecond(at(time.group(1))).toString());
    return new SiriEstimates(references)
            .read(
                SiriXml.parseXml(timed).getServiceDelivery().getEstimatedTimetableDeliveries(),
                Incrementality.DIFFERENTIAL,
                at("08:05:10"))
            .getEntityList()
            .stream()
            .map(FeedEntity::getTripUpdate)
            .toList();
  }

  private static String recorded(String stop, String times) {
    return "<RecordedCall><StopPointRef>" + stop + "</StopPointRef>" + times + "</RecordedCall>";
  }

  private static String estimated(String stop, String arrival) {
    return "<EstimatedCall><StopPointRef>%s</StopPointRef><ExpectedArrivalTime>[%s]</ExpectedArrivalTime></EstimatedCall>"
        .formatted(stop, arrival);
  }

  private static String relationship(TripUpdate update) {
    return update.getTrip().getScheduleRelationship().name();
  }

  private static String describe(TripUpdate update) {
    return update.getStopTimeUpdateList().stream()
        .map(
            call ->
                "%d %s %s/%s"
                    .formatted(
                        call.getStopSequence(),
                        call.getStopId(),
                        clock(call.getArrival().getTime()),
                        clock(call.getDeparture().getTime())))
        .collect(
            Collectors.joining(
                ", ",
                update.getTrip().getTripId() + " at " + clock(update.getTimestamp()) + ": ",
                ""));
  }

  private static String clock(long time) {
    return time == 0 ? "-" : "%tT".formatted(Instant.ofEpochSecond(time).atZone(TestNetwork.ZONE));
  }
}
