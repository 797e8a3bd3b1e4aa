package org.otparrivals.realtime;

import com.google.transit.realtime.GtfsRealtime.FeedHeader.Incrementality;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.VehiclePosition;
import jakarta.xml.bind.JAXBException;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZonedDateTime;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.entur.siri21.util.SiriXml;
import org.jspecify.annotations.Nullable;
import uk.org.siri.siri21.LocationStructure;
import uk.org.siri.siri21.MonitoredCallStructure;
import uk.org.siri.siri21.MonitoredVehicleJourneyStructure;
import uk.org.siri.siri21.ServiceDelivery;
import uk.org.siri.siri21.Siri;
import uk.org.siri.siri21.VehicleActivityStructure;
import uk.org.siri.siri21.VehicleMonitoringDeliveryStructure;

/** Reads a SIRI-VM delivery as the VehiclePositions message that says the same. */
final class SiriVehicles {
  private static final int SNIFFED_BYTES = 4096;
  private static final Pattern ROOT =
      Pattern.compile("(?s)(?:\uFEFF)?\\s*(?=<).*?<(?:[\\w.-]+:)?Siri[\\s>]");

  private SiriVehicles() {}

  static boolean isSiri(byte[] body) {
    return ROOT.matcher(
            new String(body, 0, Math.min(body.length, SNIFFED_BYTES), StandardCharsets.UTF_8))
        .lookingAt();
  }

  static FeedMessage read(byte[] xml) {
    ServiceDelivery delivery = parse(xml).getServiceDelivery();
    if (delivery == null
        || !delivery.getEstimatedTimetableDeliveries().isEmpty()
        || !delivery.getStopMonitoringDeliveries().isEmpty()
        || !delivery.getSituationExchangeDeliveries().isEmpty()) {
      throw new BadFeedException(
          "this SIRI is no VehicleMonitoringDelivery; give SIRI-ET to one of OTP's own updaters");
    }
    FeedMessage.Builder message =
        SiriFields.startMessage(delivery.getResponseTimestamp(), Incrementality.FULL_DATASET);
    boolean refused = Boolean.FALSE.equals(delivery.isStatus());
    for (VehicleMonitoringDeliveryStructure part : delivery.getVehicleMonitoringDeliveries()) {
      refused |= Boolean.FALSE.equals(part.isStatus());
      for (VehicleActivityStructure activity : part.getVehicleActivities()) {
        MonitoredVehicleJourneyStructure journey = activity.getMonitoredVehicleJourney();
        // The place of a journey that is not monitored comes from its timetable.
        if (journey != null && !Boolean.FALSE.equals(journey.isMonitored())) {
          VehiclePosition vehicle = toPosition(activity.getRecordedAtTime(), journey);
          message.addEntityBuilder().setId(vehicle.getVehicle().getId()).setVehicle(vehicle);
        }
      }
    }
    if (refused && message.getEntityCount() == 0) {
      throw new BadFeedException("the SIRI server answered with Status false");
    }
    return message.build();
  }

  private static Siri parse(byte[] xml) {
    try {
      refuseDoctype(xml);
      return SiriXml.parseXml(new ByteArrayInputStream(xml));
    } catch (JAXBException | XMLStreamException | ClassCastException e) {
      // The parser's message quotes the body, which may echo a key.
      throw new BadFeedException("the SIRI XML is cut off, malformed or in another namespace");
    }
  }

  /** SIRI has no DTD, and one could name files and servers for the parser to read. */
  private static void refuseDoctype(byte[] xml) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader prolog = factory.createXMLStreamReader(new ByteArrayInputStream(xml));
    while (prolog.hasNext() && prolog.next() != XMLStreamConstants.START_ELEMENT) {
      if (prolog.getEventType() == XMLStreamConstants.DTD) {
        throw new BadFeedException("the SIRI XML has a DOCTYPE, which is not allowed");
      }
    }
  }

  private static VehiclePosition toPosition(
      @Nullable ZonedDateTime recordedAt, MonitoredVehicleJourneyStructure journey) {
    VehiclePosition.Builder vehicle = VehiclePosition.newBuilder();
    TripDescriptor.Builder trip =
        SiriFields.describeTrip(journey.getFramedVehicleJourneyRef(), journey.getLineRef());
    if (!trip.hasTripId() && journey.getVehicleJourneyRef() != null) {
      trip.setTripId(SiriFields.text(journey.getVehicleJourneyRef().getValue()));
    }
    vehicle.setTrip(trip);
    if (journey.getVehicleRef() != null) {
      vehicle.getVehicleBuilder().setId(SiriFields.text(journey.getVehicleRef().getValue()));
    }
    ZonedDateTime time = SiriFields.firstOf(journey.getLocationRecordedAtTime(), recordedAt);
    if (time != null) {
      vehicle.setTimestamp(time.toEpochSecond());
    }
    LocationStructure place = journey.getVehicleLocation();
    MonitoredCallStructure call = journey.getMonitoredCall();
    if (place != null && place.getLatitude() != null && place.getLongitude() != null) {
      vehicle
          .getPositionBuilder()
          .setLatitude(place.getLatitude().floatValue())
          .setLongitude(place.getLongitude().floatValue())
          .setBearing(Objects.requireNonNullElse(journey.getBearing(), 0f));
    } else if (call != null
        && call.getStopPointRef() != null
        && Boolean.TRUE.equals(call.isVehicleAtStop())) {
      vehicle
          .setCurrentStatus(VehiclePosition.VehicleStopStatus.STOPPED_AT)
          .setStopId(SiriFields.text(call.getStopPointRef().getValue()));
    }
    return vehicle.build();
  }
}
