package org.otparrivals.transfer;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvRow;
import org.otparrivals.observation.DropCounts;

/**
 * Reads TIDES {@code fare_transactions} and pairs each tap on a vehicle with the same card's next
 * tap at a gate or platform. A card's id is replaced on reading by a hash whose key dies with the
 * call, and not even that is in the result.
 */
public final class FareTaps {
  /** The longest ride, with the walk after it. */
  static final int LONGEST_RIDE_SECONDS = 3 * 3600;

  /** The {@code fare_action}s that say nothing of where a rider is going. */
  private static final Set<String> NOT_TRAVEL =
      Set.of("add", "new", "capture", "extend", "combine", "void", "activate", "adjust");

  /** Someone who tapped on a vehicle and next at a stop. The vehicle's or trip's id may be null. */
  public record Change(
      @Nullable String vehicleId,
      @Nullable String tripId,
      long onBoardAt,
      String stopId,
      long atStopAt) {}

  private record Tap(
      long card,
      long time,
      @Nullable String vehicleId,
      @Nullable String tripId,
      @Nullable String stopId) {
    boolean isOnBoard() {
      return vehicleId != null || tripId != null;
    }
  }

  private FareTaps() {}

  public static List<Change> readChanges(List<Path> files, ZoneId zone, DropCounts drops) {
    SecureRandom random = new SecureRandom();
    HashFunction disguise = Hashing.sipHash24(random.nextLong(), random.nextLong());
    List<Tap> taps = new ArrayList<>();
    for (Path file : files) {
      CsvFile.read(
          file,
          List.of("token_id", "event_timestamp", "stop_id"),
          row -> {
            String card = row.findId("token_id");
            String action =
                Objects.requireNonNullElse(row.findText("fare_action"), "")
                    .toLowerCase(Locale.ROOT);
            if (card == null) {
              drops.add("tap without a card", file.toString());
            } else if (!NOT_TRAVEL.contains(action)) {
              taps.add(readTap(row, disguise.hashUnencodedChars(card).asLong(), action, zone));
            }
          });
    }
    taps.sort(Comparator.comparingLong(Tap::card).thenComparingLong(Tap::time));
    List<Change> changes = new ArrayList<>();
    for (int i = 1; i < taps.size(); i++) {
      Tap ride = taps.get(i - 1);
      Tap next = taps.get(i);
      // A tap on the next vehicle would time the wait for it, not the walk.
      if (ride.card() == next.card()
          && ride.isOnBoard()
          && !next.isOnBoard()
          && next.stopId() != null
          && next.time() - ride.time() <= LONGEST_RIDE_SECONDS) {
        changes.add(
            new Change(ride.vehicleId(), ride.tripId(), ride.time(), next.stopId(), next.time()));
      }
    }
    changes.sort(Comparator.comparingLong(Change::atStopAt));
    return changes;
  }

  private static Tap readTap(CsvRow row, long card, String action, ZoneId zone) {
    String scheduled = row.findText("trip_id_scheduled");
    return new Tap(
        card,
        row.getTime("event_timestamp", zone),
        row.findId("vehicle_id"),
        scheduled == null ? row.findText("trip_id_performed") : scheduled,
        action.endsWith("exit") ? null : row.findText("stop_id"));
  }
}
