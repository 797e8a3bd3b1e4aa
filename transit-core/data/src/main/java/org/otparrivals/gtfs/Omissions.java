package org.otparrivals.gtfs;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.otparrivals.input.BadInputException;

/** Counts what was left out of a feed, by kind, with the first example of each. */
final class Omissions {
  enum Kind {
    TABLE("tables left out"),
    ROW("rows of shapes or transfers left out"),
    VALUE("values passed over"),
    BROKEN_TRIP("trips left to OTP because of a fault"),
    FLEXIBLE_TRIP("trips left to OTP because they lack fixed stops and times"),
    SERVICE("calendars without any day of service");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  private record Count(long count, String example) {}

  private final Map<Kind, Count> counts = new EnumMap<>(Kind.class);

  void add(Kind kind, String example) {
    counts.merge(
        kind, new Count(1, example), (old, _) -> new Count(old.count() + 1, old.example()));
  }

  void add(Kind kind, BadInputException fault) {
    add(kind, String.valueOf(fault.getMessage()));
  }

  /** One line for each kind. */
  List<String> describe() {
    return counts.entrySet().stream()
        .map(
            each ->
                "GTFS %s: %d, e.g. %s"
                    .formatted(
                        each.getKey().words, each.getValue().count(), each.getValue().example()))
        .toList();
  }
}
