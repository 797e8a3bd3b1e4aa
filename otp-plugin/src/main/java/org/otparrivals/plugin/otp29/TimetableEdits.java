package org.otparrivals.plugin.otp29;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.RealTimeTripUpdate;
import org.opentripplanner.transit.model.timetable.Timetable;
import org.opentripplanner.transit.model.timetable.TimetableBuilder;
import org.opentripplanner.transit.model.timetable.TimetableSnapshot;
import org.opentripplanner.transit.model.timetable.TripTimes;
import org.otparrivals.plugin.OtpInternals;

/** Collects changes to OTP's write buffer, so that each pattern's timetable is rebuilt once. */
final class TimetableEdits {
  /** A trip's times, and the pattern that holds them. */
  record Placed(TripPattern pattern, TripTimes<?> times) {}

  /** What OTP keeps one timetable for. */
  record Sheet(TripPattern pattern, LocalDate serviceDate) {}

  private final OtpInternals otp;
  private final TimetableSnapshot buffer;
  private final Map<Sheet, List<TripTimes<?>>> pending = new HashMap<>();

  TimetableEdits(OtpInternals otp) {
    this.otp = otp;
    buffer = otp.snapshots().getTimetableSnapshotBuffer();
  }

  Timetable read(Sheet sheet) {
    return buffer.resolve(sheet.pattern(), sheet.serviceDate());
  }

  /** The trip as it stands, whoever wrote it last. */
  Placed read(TripPattern scheduled, FeedScopedId tripId, LocalDate serviceDate) {
    TripPattern pattern =
        buffer.hasNewTripPatternsForModifiedTrips()
            ? Objects.requireNonNullElse(
                buffer.getNewTripPatternForModifiedTrip(tripId, serviceDate), scheduled)
            : scheduled;
    TripTimes<?> times = buffer.resolve(pattern, serviceDate).getTripTimes(tripId);
    return new Placed(pattern, Objects.requireNonNull(times, tripId::toString));
  }

  void replace(Placed present, Placed wanted, LocalDate serviceDate) {
    TripPattern pattern = wanted.pattern();
    if (!pattern.equals(present.pattern())) {
      buffer.revertTripToScheduledTripPattern(wanted.times().getTrip().getId(), serviceDate);
      if (pattern.isStopPatternModifiedInRealTime()) {
        otp.snapshots()
            .updateBuffer(
                RealTimeTripUpdate.of(pattern, wanted.times(), serviceDate)
                    .withHideTripInScheduledPattern(pattern.getOriginalTripPattern())
                    .build());
        return;
      }
    }
    pending
        .computeIfAbsent(new Sheet(pattern, serviceDate), _ -> new ArrayList<>())
        .add(wanted.times());
  }

  void finish() {
    pending.forEach(
        (sheet, trips) -> {
          Timetable present = read(sheet);
          TimetableBuilder updated = present.copyOf().withServiceDate(sheet.serviceDate());
          trips.forEach(updated::addOrUpdateTripTimes);
          otp.replaceTimetable(present, updated.build());
        });
  }
}
