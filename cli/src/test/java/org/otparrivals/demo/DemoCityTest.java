package org.otparrivals.demo;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.timetable.Timetable;

class DemoCityTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2027-01-01T00:00:05+01:00[Europe/Berlin]",
        "2027-10-31T00:45+02:00[Europe/Berlin]",
        "2027-03-14T03:05-04:00[America/New_York]",
        "2028-02-29T08:00+05:45[Asia/Kathmandu]",
        "2027-06-07T23:59:50+03:00"
      })
  void busesRunAtAnyMomentAndTheFilesLoad(String moment, @TempDir Path folder) throws IOException {
    ZonedDateTime start = ZonedDateTime.parse(moment);
    DemoCity demo = new DemoCity(start);

    ArrivalsConfig config = demo.write(folder, URI.create("http://127.0.0.1/unused"));

    for (int minutes = 0; minutes <= 120; minutes += 10) {
      assertThat(
          demo.city().listPositions(start.toEpochSecond() + 60L * minutes).size(),
          greaterThanOrEqualTo(12));
    }
    Timetable timetable = GtfsLoader.load(config.feeds().getFirst().gtfs());
    assertThat(timetable.listServiceDates(), hasItem(timetable.dateAt(start.toEpochSecond())));
    assertThat(demo.trainingData(folder, config).lastMoment(), lessThan(start.toEpochSecond()));
  }
}
