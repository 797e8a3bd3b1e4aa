package org.otparrivals.plugin.journey;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.transit.model.timetable.FrequencyEntry;
import org.opentripplanner.utils.time.ServiceDateUtils;

/**
 * A line that runs on a headway without exact times. It has no departure to miss but its last.
 *
 * @param lastDeparture until when a rider at the stop can count on a vehicle, in epoch seconds
 */
record HeadwayService(int headwaySeconds, long lastDeparture) {
  /** The service that a leg boards; {@code runs} tells the service codes of the leg's day. */
  static HeadwayService of(ScheduledTransitLeg leg, IntPredicate runs) {
    long dayStart =
        ServiceDateUtils.asStartOfService(leg.serviceDate(), leg.zoneId()).toEpochSecond();
    int board = leg.boardStopPosInPattern();
    int headway = Objects.requireNonNull(leg.headway());
    List<FrequencyEntry> periods =
        leg.tripPattern().getScheduledTimetable().getFrequencyEntries().stream()
            .filter(period -> runs.test(period.tripTimes().getServiceCode()))
            .sorted(Comparator.comparingInt(FrequencyEntry::startTime))
            .toList();
    long until = leg.startTime().toEpochSecond();
    long last = until - headway;
    for (FrequencyEntry period : periods) {
      long offset =
          dayStart
              + period.tripTimes().getDepartureTime(board)
              - period.tripTimes().getDepartureTime(0);
      // A pause of up to a headway between two periods is no end of service.
      if (offset + period.startTime() <= until + headway && offset + period.endTime() >= until) {
        until = offset + period.endTime();
        last = Math.max(last, until - period.routingSlack());
      }
    }
    return new HeadwayService(headway, last);
  }

  /** For a rider who comes at any moment to evenly spaced vehicles. */
  int expectedWaitSeconds() {
    return headwaySeconds / 2;
  }
}
