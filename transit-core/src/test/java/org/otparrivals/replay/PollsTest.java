package org.otparrivals.replay;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.otparrivals.engine.Engine;
import org.otparrivals.observation.StopReference;
import org.otparrivals.observation.StopReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class PollsTest {
  private final TestDrive city =
      new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:10, C 08:20"));
  private final Polls polls = new Polls(city.engine().tracker());

  @Test
  void onlyMomentsSoonAfterPositionsFollowAPoll() {
    city.drive("T", "bus", "08:01 100");
    assertThat(polls.isJustAfterOne(at("08:02")), is(true));
    assertThat(polls.isJustAfterOne(at("08:03")), is(false));
    assertThat(polls.isJustAfterOne(at("08:30")), is(false));
  }

  @Test
  void whereVehiclesTakeTurnsToReportEveryMomentDoesInTheEnd() {
    TestNetwork network = new TestNetwork();
    IntStream.range(0, 5).forEach(bus -> network.trip("T" + bus, "A 08:00, Z 09:00"));
    Engine engine = new TestDrive(network).engine();
    Polls turns = new Polls(engine.tracker());
    List<Boolean> follows = new ArrayList<>();
    for (int minute = 0; minute < 30; minute++) {
      long now = at("08:01") + 60 * minute;
      engine.observe(
          TestNetwork.position(now, "T" + minute % 5, "bus" + minute % 5, 200 + 200 * minute, 0));
      follows.add(turns.isJustAfterOne(now));
    }
    assertThat(follows.subList(5, 15), everyItem(is(false)));
    assertThat(follows.subList(20, 30), everyItem(is(true)));
  }

  @Test
  void inARecordWithoutPositionsEveryMomentDoes() {
    city.engine()
        .observe(
            new StopReport(
                at("08:00"),
                TripReference.of("T", null),
                "bus",
                new StopReference(1, null),
                StopReport.Event.DEPARTURE));
    assertThat(polls.isJustAfterOne(at("08:03")), is(true));
  }
}
