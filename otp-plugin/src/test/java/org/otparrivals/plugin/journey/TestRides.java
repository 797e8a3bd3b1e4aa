package org.otparrivals.plugin.journey;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.opentripplanner.core.model.basic.Cost;
import org.opentripplanner.core.model.i18n.I18NString;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.StopTime;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.Leg;
import org.opentripplanner.model.plan.leg.FrequencyTransitLegBuilder;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.model.plan.leg.ScheduledTransitLegBuilder;
import org.opentripplanner.transit.model.basic.TransitMode;
import org.opentripplanner.transit.model.framework.Deduplicator;
import org.opentripplanner.transit.model.network.Route;
import org.opentripplanner.transit.model.network.StopPattern;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.organization.Agency;
import org.opentripplanner.transit.model.site.RegularStop;
import org.opentripplanner.transit.model.timetable.FrequencyEntry;
import org.opentripplanner.transit.model.timetable.ScheduledTripTimes;
import org.opentripplanner.transit.model.timetable.Trip;
import org.opentripplanner.transit.model.timetable.TripTimesFactory;

/** OTP's own legs and itineraries, from text such as {@code "7 A 08:00 X 08:10"}. */
public final class TestRides {
  public static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  public static final LocalDate DAY = LocalDate.of(2026, 3, 3);

  private static final Map<String, RegularStop> STOPS = new ConcurrentHashMap<>();
  private static final Agency AGENCY =
      Agency.of(id("bus")).withName("Buses").withTimezone(ZONE.getId()).build();

  private TestRides() {}

  /** The line, then the stop and the time at each end. */
  public static ScheduledTransitLeg ride(String text) {
    return build(new ScheduledTransitLegBuilder<>(), text, List.of());
  }

  /** On a line that runs every ten minutes in periods such as {@code "08:00-09:00"}. */
  static ScheduledTransitLeg rideOnHeadway(String text, String... periods) {
    return build(
        new FrequencyTransitLegBuilder().withFrequencyHeadwayInSeconds(600),
        text,
        List.of(periods));
  }

  static Itinerary itinerary(String... rides) {
    return Itinerary.ofScheduledTransit(legs(rides)).withGeneralizedCost(Cost.ZERO).build();
  }

  static List<Leg> legs(String... rides) {
    return Stream.of(rides).<Leg>map(TestRides::ride).toList();
  }

  public static long at(String time) {
    return zoned(time).toEpochSecond();
  }

  static Instant instant(String time) {
    return zoned(time).toInstant();
  }

  static FeedScopedId id(String id) {
    return new FeedScopedId("city", id);
  }

  private static ScheduledTransitLeg build(
      ScheduledTransitLegBuilder<?> leg, String text, List<String> periods) {
    String[] words = text.split(" ");
    Route route =
        Route.of(id(words[0]))
            .withAgency(AGENCY)
            .withShortName(words[0])
            .withMode(TransitMode.BUS)
            .build();
    Trip trip = Trip.of(id(words[0] + "-" + words[2])).withRoute(route).build();
    List<StopTime> calls =
        List.of(call(trip, 1, words[1], words[2]), call(trip, 2, words[3], words[4]));
    ScheduledTripTimes times = TripTimesFactory.tripTimes(trip, calls, new Deduplicator());
    TripPattern pattern =
        TripPattern.of(id(words[0]))
            .withRoute(route)
            .withStopPattern(new StopPattern(calls))
            .withScheduledTimeTableBuilder(
                timetable -> {
                  for (String period : periods) {
                    String[] ends = period.split("-");
                    timetable.addFrequencyEntry(
                        new FrequencyEntry(seconds(ends[0]), seconds(ends[1]), 600, false, times));
                  }
                  return timetable;
                })
            .build();
    return leg.withTripTimes(times)
        .withTripPattern(pattern)
        .withBoardStopIndexInPattern(0)
        .withAlightStopIndexInPattern(1)
        .withStartTime(zoned(words[2]))
        .withEndTime(zoned(words[4]))
        .withServiceDate(DAY)
        .withZoneId(ZONE)
        .build();
  }

  private static StopTime call(Trip trip, int sequence, String stopId, String time) {
    StopTime call = new StopTime();
    call.setTrip(trip);
    call.setStopSequence(sequence);
    call.setStop(
        STOPS.computeIfAbsent(
            stopId,
            _ ->
                RegularStop.of(id(stopId), () -> stopId.charAt(0))
                    .withName(I18NString.of("Stop " + stopId))
                    .withCoordinate(50, 10 + 0.01 * (stopId.charAt(0) - 'A'))
                    .build()));
    call.setArrivalTime(seconds(time));
    call.setDepartureTime(seconds(time));
    return call;
  }

  private static int seconds(String time) {
    return LocalTime.parse(time).toSecondOfDay();
  }

  private static ZonedDateTime zoned(String time) {
    return DAY.atTime(LocalTime.parse(time)).atZone(ZONE);
  }
}
