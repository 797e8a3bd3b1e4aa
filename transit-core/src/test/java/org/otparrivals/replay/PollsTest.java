package org.otparrivals.replay;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import org.junit.jupiter.api.Test;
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
