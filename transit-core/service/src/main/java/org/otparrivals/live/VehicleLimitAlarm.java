package org.otparrivals.live;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;

/** Reports a problem while the limit on vehicles has lately refused reports. */
final class VehicleLimitAlarm {
  private static final int SHOWN_SECONDS = 300;

  private long refused;
  private long refusedAt;

  Optional<String> findFlood(DropCounts drops, long now) {
    var counts = drops.byReason();
    var floods =
        Stream.of(DropReason.TOO_MANY_ON_TRIP, DropReason.TOO_MANY_VEHICLES)
            .map(DropReason::text)
            .filter(counts::containsKey)
            .toList();
    long total =
        floods.stream()
            .mapToLong(reason -> Objects.requireNonNull(counts.get(reason)).count())
            .sum();
    refusedAt = total > refused ? now : refusedAt;
    refused = total;
    return floods.isEmpty() || Math.abs(now - refusedAt) > SHOWN_SECONDS
        ? Optional.empty()
        : Optional.of(total + " reports were refused: " + String.join(", and ", floods));
  }
}
