package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.testing.TestNetwork;

class ZoneCheckTest {
  private static final String POSITIONS = "trip_id,lat,lon,event_timestamp\nt,50,10,2026-03-03T";
  private static final String VISITS = "trip_id,stop_id,actual_departure_time\nt,A,2026-03-03T";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {POSITIONS + "07:01:00", VISITS + "07:01:00"})
  void utcWithoutItsZIsWarnedOf(String table) throws IOException {
    assertThat(
        listWarnings(table), contains(containsString("If they are in UTC, end each with Z")));
  }

  @ParameterizedTest
  @ValueSource(strings = {POSITIONS + "08:01:00", VISITS + "07:01:00Z", VISITS + "09:01:00"})
  void localTimesAndStatedZonesAndLongDelaysAreNot(String table) throws IOException {
    assertThat(listWarnings(table), empty());
  }

  private List<String> listWarnings(String table) throws IOException {
    List<String> warnings = new ArrayList<>();
    var timetable = new TestNetwork().trip("t", "A 08:00, B 08:05").build();
    new HistoryLoader(timetable, new DropCounts(), _ -> {}, warnings::add)
        .load(List.of(Files.writeString(folder.resolve("table.csv"), table)));
    return warnings;
  }
}
