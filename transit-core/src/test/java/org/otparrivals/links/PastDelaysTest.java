package org.otparrivals.links;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class PastDelaysTest {
  private static final LocalDate DAY = LocalDate.of(2025, 3, 3);
  private static final int EIGHT = 8 * 3600;

  private final PastDelays past = new PastDelays();

  /** The known delays, by days back. */
  private Map<Integer, Integer> read(int daysOn, int secondsOfDay) {
    float[] delays = new float[PastDelays.DAYS];
    past.read(DAY.plusDays(daysOn), secondsOfDay, delays);
    Map<Integer, Integer> known = new TreeMap<>();
    for (int back = 0; back < delays.length; back++) {
      if (!Float.isNaN(delays[back])) {
        known.put(back + 1, Math.round(delays[back]));
      }
    }
    return known;
  }

  @Test
  void aDepartureHasItsOwnEarlierDaysAndNeverToday() {
    past.learn(DAY, EIGHT, 200);
    past.learn(DAY, EIGHT - 600, 800);
    past.learn(DAY.plusDays(2), EIGHT, -50);
    past.learn(DAY.plusDays(3), EIGHT, 450);
    assertThat(read(3, EIGHT), is(Map.of(3, 200, 1, -50)));
    assertThat(read(3, EIGHT - 600), is(Map.of(3, 800)));
    assertThat(read(3, EIGHT + 600), is(Map.of()));
  }

  @Test
  void oldDaysAreForgottenAndNotTakenForNewOnes() {
    past.learn(DAY, EIGHT, 200);
    assertThat(read(21, EIGHT), is(Map.of(21, 200)));
    assertThat(read(23, EIGHT), is(Map.of()));
    past.learn(DAY.plusDays(24), EIGHT, 50);
    past.learn(DAY.plusDays(1), EIGHT, 450);
    assertThat(read(25, EIGHT), is(Map.of(1, 50)));
  }

  @Test
  void aDepartureMovedByAMinuteKeepsItsPast() {
    past.learn(DAY, EIGHT, 200);
    past.learn(DAY.plusDays(1), EIGHT + 60, 50);
    past.learn(DAY.plusDays(1), EIGHT + 120, 800);
    assertThat(read(2, EIGHT + 60), is(Map.of(2, 200, 1, 50)));
  }
}
