package org.otparrivals.live;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasKey;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.otparrivals.live.SourceRig.CITY;
import static org.otparrivals.live.SourceRig.at;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.observation.StopVisit;

@Tag("slow")
class ClocksAndFloodsTest {
  private static final long FAR_AHEAD = 400 * 86_400L;

  @TempDir Path directory;
  private SourceRig rig;

  @BeforeEach
  void prepare() throws IOException {
    rig = new SourceRig(directory);
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void clockFarAheadDeletesNothingAndAllGoesOnOnceItIsRight() throws Exception {
    rig.start(at(0, "07:00")).runFor(600);
    StopVisit[] recorded = rig.listRecordedVisits().toArray(StopVisit[]::new);
    rig.runUntil(() -> !rig.status("/retraining/running").asBoolean());

    rig.clock.setWrongBy(FAR_AHEAD);
    rig.runFor(30);
    rig.runUntil(() -> !rig.status("/retraining/running").asBoolean());
    assertThat(rig.problems().get("clock"), containsString("set forward"));
    assertThat(rig.source.forecast().listTrips(), empty());

    rig.clock.setWrongBy(0);
    rig.runFor(1000);
    assertThat(rig.listRecordedVisits(), hasItems(recorded));
    assertThat(rig.listRecordedVisits().size(), greaterThan(recorded.length));
    assertThat(rig.problems(), anEmptyMap());
    assertThat(rig.status("/state").asText(), is("forecasting"));
    assertThat(
        Instant.parse(rig.status("/retraining/next").asText()).getEpochSecond(),
        lessThan(at(2, "00:00")));
  }

  @Test
  void clockSetBackWithdrawsOurTimesAndIsAProblem() throws Exception {
    rig.start(at(0, "08:00")).runFor(300);
    rig.clock.setWrongBy(-3600);
    rig.runFor(30);
    assertThat(rig.problems().get("clock"), containsString("set back"));
    assertThat(rig.source.forecast().listTrips(), empty());
  }

  @Test
  void forecastAgesEvenIfTheClockIsSetBackWhileTheCycleHangs() throws Exception {
    rig.start(at(0, "07:00"));
    rig.clock.setWrongBy(-3600);
    rig.clock.jump(181);
    SourceRig.await(() -> rig.heard.getLast().listTrips().isEmpty());
    assertThat(rig.status("/ageSeconds").asInt(), greaterThan(180));
  }

  @Test
  void cycleThatDoesNotFinishIsAProblemUntilItDoes() throws Exception {
    var entered = new CountDownLatch(1);
    var released = new CountDownLatch(1);
    rig.create(at(0, "07:00"));
    rig.source.start(
        _ -> {
          entered.countDown();
          Uninterruptibles.awaitUninterruptibly(released);
        });
    entered.await();
    rig.clock.jump(200);
    SourceRig.await(() -> rig.problems().containsKey("stuck"));
    released.countDown();
    SourceRig.await(() -> !rig.problems().containsKey("stuck"));
  }

  @Test
  void floodOnOneTripIsRefusedWhileRealVehiclesGoOn() throws Exception {
    rig.start(at(0, "07:00")).runFor(60);
    int vehicles = rig.status("/vehicles").asInt();
    rig.feed = now -> flood(now, 40_000);
    rig.runFor(15);
    assertThat(rig.problems().get("flood"), containsString("vehicles on one trip"));
    assertThat(rig.status("/vehicles").asInt(), not(lessThan(vehicles)));
    rig.feed = CITY::vehiclePositions;
    rig.runFor(330);
    assertThat(rig.problems(), not(hasKey("flood")));
  }

  @Test
  void messageWithMoreVehiclesThanAnyFleetIsRefusedWhole() throws Exception {
    rig.feed = now -> flood(now, 100_000);
    rig.start(at(0, "07:00"));
    assertThat(rig.problems().get("vehiclePositions"), containsString("the limit of 100000"));
  }

  @Test
  void messageWithNationalFleetIsRead() throws Exception {
    rig.feed = now -> flood(now, 60_000);
    rig.start(at(0, "07:00"));
    assertThat(rig.problems(), not(hasKey("vehiclePositions")));
    assertThat(rig.status("/vehicles").asInt(), not(lessThan(1)));
  }

  private static byte[] flood(long now, int vehicles) {
    try {
      FeedMessage.Builder message = FeedMessage.parseFrom(CITY.vehiclePositions(now)).toBuilder();
      FeedEntity.Builder copy = message.getEntity(0).toBuilder();
      for (int number = 0; number < vehicles; number++) {
        copy.setId("x" + number).getVehicleBuilder().getVehicleBuilder().setId("x" + number);
        message.addEntity(copy.build());
      }
      return message.build().toByteArray();
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }
}
