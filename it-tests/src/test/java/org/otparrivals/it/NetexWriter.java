package org.otparrivals.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/**
 * Writes a timetable in NeTEx's Nordic profile, as a folder that OTP builds from. An id {@code x}
 * becomes {@code SIM:Quay:x}, {@code SIM:ServiceJourney:x} and so on.
 */
final class NetexWriter {
  private final Timetable timetable;
  private final List<Stop> stops;

  NetexWriter(Timetable timetable) {
    this.timetable = timetable;
    stops = timetable.listPatterns().stream().flatMap(p -> p.stops().stream()).distinct().toList();
  }

  /** Each stop place also gets a second quay, {@code x-b}, at which no trip is planned. */
  void write(Path folder, String interchanges) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("_stops.xml"), delivery(siteFrame()));
    Files.writeString(folder.resolve("_SIM_shared_data.xml"), composite(sharedFrames()));
    Files.writeString(folder.resolve("SIM_lines.xml"), composite(lineFrames(interchanges)));
  }

  /** A {@code ServiceJourneyInterchange} with one flag set, such as {@code Guaranteed}. */
  static String interchange(String flag, String stop, String fromTrip, String toTrip) {
    return """
        <ServiceJourneyInterchange version="1" id="SIM:ServiceJourneyInterchange:%3$s">
          <%1$s>true</%1$s>
          <FromPointRef ref="SIM:ScheduledStopPoint:%2$s"/><ToPointRef ref="SIM:ScheduledStopPoint:%2$s"/>
          <FromJourneyRef ref="SIM:ServiceJourney:%3$s"/><ToJourneyRef ref="SIM:ServiceJourney:%4$s"/>
        </ServiceJourneyInterchange>
        """
        .formatted(flag, stop, fromTrip, toTrip);
  }

  private String siteFrame() {
    String place =
        """
        <StopPlace version="1" id="SIM:StopPlace:%1$s">
          <Name>%2$s</Name>%3$s<TransportMode>bus</TransportMode>
          <quays><Quay version="1" id="SIM:Quay:%1$s">%3$s</Quay><Quay version="1" id="SIM:Quay:%1$s-b">%3$s</Quay></quays>
        </StopPlace>
        """;
    String centroid =
        "<Centroid><Location><Longitude>%s</Longitude><Latitude>%s</Latitude></Location></Centroid>";
    return "<SiteFrame version=\"1\" id=\"SIM:SiteFrame:1\"><stopPlaces>%s</stopPlaces></SiteFrame>"
        .formatted(
            each(
                stops,
                stop ->
                    place.formatted(
                        stop.id(),
                        stop.name(),
                        centroid.formatted(stop.longitude(), stop.latitude()))));
  }

  private String sharedFrames() {
    String assignment =
        """
        <PassengerStopAssignment order="1" version="1" id="SIM:PassengerStopAssignment:%1$s">
          <ScheduledStopPointRef ref="SIM:ScheduledStopPoint:%1$s"/><QuayRef ref="SIM:Quay:%1$s"/>
        </PassengerStopAssignment>
        """;
    String day =
        """
        <DayTypeAssignment order="1" version="1" id="SIM:DayTypeAssignment:%1$s">
          <Date>%1$s</Date><DayTypeRef ref="SIM:DayType:1"/>
        </DayTypeAssignment>
        """;
    return """
        <ResourceFrame version="1" id="SIM:ResourceFrame:1"><organisations>
          <Authority version="1" id="SIM:Authority:1"><Name>Simulated Transit</Name></Authority>
        </organisations></ResourceFrame>
        <ServiceFrame version="1" id="SIM:ServiceFrame:shared">
          <Network version="1" id="SIM:Network:1"><Name>City</Name><AuthorityRef ref="SIM:Authority:1"/></Network>
          <stopAssignments>%s</stopAssignments>
        </ServiceFrame>
        <ServiceCalendarFrame version="1" id="SIM:ServiceCalendarFrame:1">
          <dayTypes><DayType version="1" id="SIM:DayType:1"/></dayTypes>
          <dayTypeAssignments>%s</dayTypeAssignments>
        </ServiceCalendarFrame>
        """
        .formatted(
            each(stops, stop -> assignment.formatted(stop.id())),
            each(timetable.listServiceDates(), day::formatted));
  }

  private String lineFrames(String interchanges) {
    List<String> lines =
        timetable.listPatterns().stream().map(pattern -> pattern.route().id()).distinct().toList();
    String route =
        "<Route version=\"1\" id=\"SIM:Route:%1$s\"><Name>%1$s</Name><LineRef ref=\"SIM:Line:%1$s\"/></Route>";
    String line =
        """
        <Line version="1" id="SIM:Line:%1$s"><Name>%1$s</Name><TransportMode>bus</TransportMode>
          <PublicCode>%1$s</PublicCode><RepresentedByGroupRef ref="SIM:Network:1"/></Line>
        """;
    return """
        <ServiceFrame version="1" id="SIM:ServiceFrame:lines">
          <routes>%s</routes><lines>%s</lines><journeyPatterns>%s</journeyPatterns>
        </ServiceFrame>
        <TimetableFrame version="1" id="SIM:TimetableFrame:1">
          <vehicleJourneys>%s</vehicleJourneys><journeyInterchanges>%s</journeyInterchanges>
        </TimetableFrame>
        """
        .formatted(
            each(lines, route::formatted),
            each(lines, line::formatted),
            each(timetable.listPatterns(), this::journeyPattern),
            each(timetable.listTrips(), this::serviceJourney),
            interchanges);
  }

  private String journeyPattern(Pattern pattern) {
    int number = timetable.listPatterns().indexOf(pattern);
    StringBuilder points = new StringBuilder();
    for (int stop = 0; stop < pattern.stopCount(); stop++) {
      points.append(
          """
          <StopPointInJourneyPattern order="%d" version="1" id="SIM:StopPointInJourneyPattern:%d-%d">
            <ScheduledStopPointRef ref="SIM:ScheduledStopPoint:%s"/></StopPointInJourneyPattern>
          """
              .formatted(stop + 1, number, stop, pattern.stops().get(stop).id()));
    }
    return """
        <JourneyPattern version="1" id="SIM:JourneyPattern:%d"><RouteRef ref="SIM:Route:%s"/>
          <pointsInSequence>%s</pointsInSequence></JourneyPattern>
        """
        .formatted(number, pattern.route().id(), points);
  }

  private String serviceJourney(Trip trip) {
    int number = timetable.listPatterns().indexOf(trip.pattern());
    StringBuilder times = new StringBuilder();
    for (int stop = 0; stop < trip.pattern().stopCount(); stop++) {
      times.append(
          """
          <TimetabledPassingTime version="1" id="SIM:TimetabledPassingTime:%s-%d">
            <StopPointInJourneyPatternRef ref="SIM:StopPointInJourneyPattern:%3$d-%2$d"/>
            <ArrivalTime>%4$tT</ArrivalTime><DepartureTime>%5$tT</DepartureTime></TimetabledPassingTime>
          """
              .formatted(
                  trip.id(),
                  stop,
                  number,
                  LocalTime.ofSecondOfDay(trip.times().arrivals()[stop]),
                  LocalTime.ofSecondOfDay(trip.times().departures()[stop])));
    }
    return """
        <ServiceJourney version="1" id="SIM:ServiceJourney:%s">
          <dayTypes><DayTypeRef ref="SIM:DayType:1"/></dayTypes>
          <JourneyPatternRef ref="SIM:JourneyPattern:%d"/><LineRef ref="SIM:Line:%s"/>
          <passingTimes>%s</passingTimes></ServiceJourney>
        """
        .formatted(trip.id(), number, trip.pattern().route().id(), times);
  }

  private String composite(String frames) {
    return delivery(
        """
        <CompositeFrame version="1" id="SIM:CompositeFrame:1">
          <FrameDefaults><DefaultLocale><TimeZone>%s</TimeZone></DefaultLocale></FrameDefaults>
          <frames>%s</frames>
        </CompositeFrame>
        """
            .formatted(timetable.zone(), frames));
  }

  private static String delivery(String frames) {
    return """
        <PublicationDelivery xmlns="http://www.netex.org.uk/netex" version="1.0">
          <PublicationTimestamp>2025-01-01T00:00:00</PublicationTimestamp>
          <ParticipantRef>SIM</ParticipantRef><dataObjects>%s</dataObjects>
        </PublicationDelivery>
        """
        .formatted(frames);
  }

  private static <T> String each(Collection<T> items, Function<T, String> element) {
    return items.stream().map(element).collect(Collectors.joining());
  }
}
