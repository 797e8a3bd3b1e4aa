package org.otparrivals.replay;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.otparrivals.testing.TestNetwork.at;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.otparrivals.engine.Engine;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class ReplayTest {
  private final Engine engine =
      new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04")).engine();
  private final Replay replay = new Replay(engine);
  private final List<String> seen = new ArrayList<>();

  private void play(String... clocks) {
    replay.run(
        (observations, _) ->
            Stream.of(clocks)
                .forEach(
                    clock ->
                        observations.accept(TestNetwork.position(at(clock), "T", "bus", 0, 0))),
        Long.MAX_VALUE,
        _ -> {});
  }

  private void note(long now) {
    seen.add(TestNetwork.clock(now) + " " + engine.tracker().matches().reports());
  }

  @Test
  void aMomentSeesWhatIsStampedAtItAndNothingLater() {
    Stream.of("07:59:59", "08:00:00", "08:00:29", "09:00")
        .forEach(clock -> replay.at(at(clock), this::note));
    play("08:00:00", "08:00:30");
    assertThat(seen, contains("07:59:59 0", "08:00:00 1", "08:00:29 1", "09:00:00 2"));
  }

  @Test
  void periodicWorkPausesOverALongHole() {
    replay.every(3600, this::note);
    play("07:30", "20:00");
    assertThat(
        seen, contains("08:00:00 1", "09:00:00 1", "10:00:00 1", "11:00:00 1", "20:00:00 2"));
  }
}
