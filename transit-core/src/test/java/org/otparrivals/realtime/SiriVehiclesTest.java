package org.otparrivals.realtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.otparrivals.testing.TestNetwork.at;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestNetwork;

class SiriVehiclesTest {
  private static final String PLACE =
      "<VehicleLocation><Longitude>10.5</Longitude><Latitude>50.25</Latitude></VehicleLocation>";
  private static final String FRAMED =
      "<FramedVehicleJourneyRef><DataFrameRef>2026-03-03</DataFrameRef><DatedVehicleJourneyRef>t</DatedVehicleJourneyRef></FramedVehicleJourneyRef>";

  @Test
  void anActivityIsAPositionWithItsTripVehicleTimeAndBearing() {
    assertThat(
        decode(activity("<LineRef>r</LineRef>" + FRAMED + PLACE + "<Bearing>90</Bearing>")),
        contains(
            new PositionReport(
                at("08:00"),
                new TripReference("t", "r", TestNetwork.DAY, TripReference.NO_START),
                "bus",
                50.25,
                10.5,
                90)));
  }

  @Test
  void aByteOrderMarkADeclarationAndAPrefixAreAllRead() {
    String prefixed =
        activity(FRAMED + PLACE).replaceAll("<(/?)", "<$1s:").replace("xmlns=", "xmlns:s=");
    assertThat(decode("\uFEFF<?xml version=\"1.0\"?>\n<!-- live -->" + prefixed).size(), is(1));
  }

  @Test
  void aJourneyMayBeNamedWithoutAFrame() {
    var report =
        (PositionReport)
            decode(activity(PLACE + "<VehicleJourneyRef>u</VehicleJourneyRef>")).getFirst();
    assertThat(report.trip().tripId(), is("u"));
  }

  @Test
  void aVehicleWithoutCoordinatesIsPlacedAtItsStop() {
    String call =
        "<MonitoredCall><StopPointRef>B</StopPointRef><VehicleAtStop>true</VehicleAtStop></MonitoredCall>";
    assertThat(((StopReport) decode(activity(FRAMED + call)).getFirst()).stop().stopId(), is("B"));
  }

  @Test
  void aJourneyThatIsNotMonitoredHasNoPlace() {
    assertThat(decode(activity(FRAMED + "<Monitored>false</Monitored>" + PLACE)), is(empty()));
  }

  @Test
  void whatIsNoListOfVehiclesIsNamed() {
    String whole = activity(FRAMED + PLACE);
    assertThat(refusal(whole.substring(0, 200)), containsString("cut off"));
    assertThat(refusal(whole.replace("siri.org.uk", "example.org")), containsString("namespace"));
    assertThat(refusal(delivery("<Status>false</Status>")), containsString("Status false"));
    assertThat(refusal(delivery("<EstimatedTimetableDelivery/>")), containsString("SIRI-ET"));
    assertThat(refusal("<!DOCTYPE Siri [<!ENTITY x \"y\">]>" + whole), containsString("DOCTYPE"));
  }

  private static String activity(String journey) {
    return delivery(
        """
        <VehicleMonitoringDelivery><VehicleActivity><RecordedAtTime>2026-03-03T08:00:00+01:00</RecordedAtTime>
          <MonitoredVehicleJourney>%s<VehicleRef>bus</VehicleRef></MonitoredVehicleJourney>
        </VehicleActivity></VehicleMonitoringDelivery>
        """
            .formatted(journey));
  }

  private static String delivery(String content) {
    return "<Siri xmlns=\"http://www.siri.org.uk/siri\"><ServiceDelivery>"
        + content
        + "</ServiceDelivery></Siri>";
  }

  private static List<Observation> decode(String xml) {
    return new FeedDecoder(new DropCounts())
        .decode(xml.getBytes(StandardCharsets.UTF_8), at("08:00:20"))
        .observations();
  }

  private static String refusal(String xml) {
    return assertThrows(BadFeedException.class, () -> decode(xml)).getMessage();
  }
}
