package org.otparrivals.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NativeLibraryTest {
  @Test
  void processesInDifferentTimeZonesUnpackIntoDifferentFolders() {
    Path cache = Path.of("cache");
    List<Path> folders =
        Stream.of("Etc/UTC", "Europe/Berlin", "GMT+01:00")
            .map(zone -> NativeLibrary.cacheFor(cache, ZoneId.of(zone)))
            .toList();
    assertThat(
        folders, contains(cache, cache.resolve("Europe_Berlin"), cache.resolve("GMT+01_00")));
  }
}
