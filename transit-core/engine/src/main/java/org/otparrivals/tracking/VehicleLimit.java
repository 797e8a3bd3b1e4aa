package org.otparrivals.tracking;

import java.util.LinkedHashMap;

/** Bounds how many vehicles of a feed are followed at once. Those already followed come first. */
final class VehicleLimit {
  static final int MOST_VEHICLES = 100_000;

  /** After this long without a report, a vehicle's place may go to another. */
  private static final int SILENT_SECONDS = 600;

  /** The longest silent comes first. */
  private final LinkedHashMap<String, Long> heardAt = new LinkedHashMap<>();

  boolean admit(String vehicleId, long time) {
    while (!heardAt.isEmpty() && time - heardAt.firstEntry().getValue() > SILENT_SECONDS) {
      heardAt.pollFirstEntry();
    }
    if (heardAt.size() >= MOST_VEHICLES && !heardAt.containsKey(vehicleId)) {
      return false;
    }
    heardAt.putLast(vehicleId, time);
    return true;
  }
}
