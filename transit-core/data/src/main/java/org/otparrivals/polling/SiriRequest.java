package org.otparrivals.polling;

import jakarta.xml.bind.JAXBException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.entur.siri21.util.SiriXml;
import uk.org.siri.siri21.RequestorRef;
import uk.org.siri.siri21.ServiceRequest;
import uk.org.siri.siri21.Siri;
import uk.org.siri.siri21.VehicleMonitoringRequestStructure;

/** The body of a SIRI request. */
final class SiriRequest {
  private static final String VERSION = "2.0";

  private SiriRequest() {}

  /** SIRI's classes take seconds to load, which must not count against a server's timeout. */
  static void prepare() {
    var _ = new SiriXml();
  }

  /** Asks for every vehicle. */
  static byte[] forVehicles(String requestor) {
    ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC);
    var vehicles = new VehicleMonitoringRequestStructure();
    vehicles.setVersion(VERSION);
    vehicles.setRequestTimestamp(now);
    var ref = new RequestorRef();
    ref.setValue(requestor);
    var request = new ServiceRequest();
    request.setRequestTimestamp(now);
    request.setRequestorRef(ref);
    request.getVehicleMonitoringRequests().add(vehicles);
    var siri = new Siri();
    siri.setVersion(VERSION);
    siri.setServiceRequest(request);
    try {
      return SiriXml.toXml(siri).getBytes(StandardCharsets.UTF_8);
    } catch (JAXBException e) {
      throw new IllegalStateException(e);
    }
  }
}
