package org.otparrivals.testing;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.matchesPattern;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;

/** What validators of GTFS-Realtime ask of a TripUpdates feed. */
public final class FeedRules {
  private FeedRules() {}

  /** Parses a message, and fails if it breaks a rule. */
  public static FeedMessage check(byte[] bytes, Timetable timetable) {
    FeedMessage message;
    try {
      message = FeedMessage.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
    assertThat(message.getHeader().getGtfsRealtimeVersion(), is("2.0"));
    assertThat(message.getHeader().hasIncrementality(), is(true));
    assertThat(
        message.getHeader().getTimestamp(),
        both(greaterThan(1_000_000_000L)).and(lessThan(10_000_000_000L)));
    Set<Object> seen = new HashSet<>();
    for (FeedEntity entity : message.getEntityList()) {
      TripUpdate update = entity.getTripUpdate();
      TripDescriptor named = update.getTrip();
      Trip trip = timetable.findTrip(named.getTripId()).orElseThrow();
      assertThat("entity ids are unique", seen.add(entity.getId()));
      assertThat(
          "one update a run", seen.add(List.of(trip, named.getStartDate(), named.getStartTime())));
      assertThat(update.getTimestamp(), lessThanOrEqualTo(message.getHeader().getTimestamp()));
      assertThat(
          "runs that day",
          timetable.runsOn(
              trip, LocalDate.parse(named.getStartDate(), DateTimeFormatter.BASIC_ISO_DATE)));
      assertThat(named.hasScheduleRelationship(), is(true));
      assertThat(
          named.getStartTime(),
          matchesPattern(trip.headways().isEmpty() ? "" : "\\d\\d:\\d\\d:\\d\\d"));
      assertThat(
          update.getStopTimeUpdateCount() == 0,
          is(
              Set.of(
                      TripDescriptor.ScheduleRelationship.CANCELED,
                      TripDescriptor.ScheduleRelationship.DELETED)
                  .contains(named.getScheduleRelationship())));
      checkStops(update, trip);
    }
    return message;
  }

  private static void checkStops(TripUpdate update, Trip trip) {
    int previous = -1;
    long left = 0;
    for (StopTimeUpdate call : update.getStopTimeUpdateList()) {
      int stop = trip.indexOfSequence(call.getStopSequence());
      assertThat(stop, greaterThan(previous));
      assertThat(
          call.getStopId(),
          is(
              call.getStopTimeProperties().hasAssignedStopId()
                  ? ""
                  : trip.pattern().stops().get(stop).id()));
      previous = stop;
      if (call.getScheduleRelationship() == StopTimeUpdate.ScheduleRelationship.SKIPPED
          || call.getScheduleRelationship() == StopTimeUpdate.ScheduleRelationship.NO_DATA) {
        assertThat(call.hasArrival() || call.hasDeparture(), is(false));
      } else {
        assertThat(call.getArrival().getTime(), greaterThan(left));
        left = call.getDeparture().getTime();
        assertThat(left, greaterThanOrEqualTo(call.getArrival().getTime()));
      }
    }
  }
}
