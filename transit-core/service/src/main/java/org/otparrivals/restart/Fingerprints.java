package org.otparrivals.restart;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.otparrivals.engine.Engine;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.StopTimes;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.transfer.DelayHistory;

/** Tells whether a saved state was written by this code, under this timetable. */
final class Fingerprints {
  private static final Supplier<String> BUILD = Suppliers.memoize(Fingerprints::hashJars);

  private Fingerprints() {}

  /** Of the jars whose classes a state holds. A field can change its meaning and keep its name. */
  static String ofBuild() {
    return BUILD.get();
  }

  static String of(Timetable timetable) {
    Hasher hash = Hashing.murmur3_128().newHasher();
    hash.putUnencodedChars(timetable.zone().getId())
        .putInt(timetable.listServiceDates().hashCode());
    IdentityHashMap<Pattern, Integer> numbers = new IdentityHashMap<>();
    for (Pattern pattern : timetable.listPatterns()) {
      numbers.put(pattern, numbers.size());
      hash.putUnencodedChars(pattern.route().id());
      for (int stop = 0; stop < pattern.stopCount(); stop++) {
        hash.putInt(pattern.stops().get(stop).id().hashCode()).putDouble(pattern.stopMeters(stop));
      }
    }
    for (Trip trip : timetable.listTrips()) {
      StopTimes times = trip.times();
      hash.putInt(Objects.hash(trip.id(), trip.serviceId(), trip.blockId(), trip.headways()))
          .putInt(numbers.getOrDefault(trip.pattern(), -1))
          .putInt(Arrays.hashCode(times.arrivals()))
          .putInt(Arrays.hashCode(times.departures()))
          .putInt(Arrays.hashCode(times.sequences()));
    }
    return hash.hash().toString();
  }

  private static String hashJars() {
    Hasher hash = Hashing.murmur3_128().newHasher();
    for (Class<?> type :
        List.of(Engine.class, DelayHistory.class, Scorecard.class, SavedState.class)) {
      CodeSource source = type.getProtectionDomain().getCodeSource();
      try (Stream<Path> files = Files.walk(Path.of(source.getLocation().toURI()))) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          hash.putBytes(Files.readAllBytes(file));
        }
      } catch (IOException | URISyntaxException | RuntimeException e) {
        // Code that cannot be read matches no other process's.
        return UUID.randomUUID().toString();
      }
    }
    return hash.hash().toString();
  }
}
