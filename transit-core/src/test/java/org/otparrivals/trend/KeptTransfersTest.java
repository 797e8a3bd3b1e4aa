package org.otparrivals.trend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.otparrivals.testing.TestNetwork.at;
import static org.otparrivals.testing.TestNetwork.position;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.transfer.WalkTimes;
import org.otparrivals.transfer.WatchedConnections;

class KeptTransfersTest {
  @ParameterizedTest
  @CsvSource({"0,true", "900,false"})
  void connectionCountsOnceByWhatTheVehiclesDid(int feederLateSeconds, boolean kept) {
    Timetable timetable =
        new TestNetwork()
            .trip("in", "A 08:00, E 08:10")
            .route("2")
            .trip("out", "A 08:05, E 08:15, I 08:25")
            .transfer(new TransferRule("E", "E", "1", "2", null, null, TransferRule.TIMED, 0))
            .build();
    Engine engine =
        new Engine(timetable, DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    List<Boolean> heard = new ArrayList<>();
    var transfers =
        new KeptTransfers(
            new WatchedConnections(timetable, List.of(), WalkTimes.NONE),
            engine.tracker(),
            (_, made) -> heard.add(made));
    for (long now = at("08:00"); now < at("08:40"); now += 20) {
      engine.observe(
          position(
              now,
              "in",
              "bus1",
              Math.min(2000, 2000.0 * (now - at("08:00")) / (600 + feederLateSeconds)),
              0));
      engine.observe(
          position(now, "out", "bus2", Math.clamp(2000.0 * (now - at("08:05")) / 600, 0, 4000), 0));
      transfers.update(engine.cycle(now), now);
    }
    assertThat(heard, contains(kept));
  }
}
