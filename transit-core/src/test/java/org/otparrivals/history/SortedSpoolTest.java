package org.otparrivals.history;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.otparrivals.observation.Observation;
import org.otparrivals.testing.TestNetwork;

class SortedSpoolTest {
  @Test
  void shuffledObservationsComeBackInOneOrderEveryTime() {
    List<Observation> ordered = new ArrayList<>(HistoryStoreTest.REPORTS);
    ordered.add(HistoryStoreTest.visit(LocalDate.of(2026, 3, 2)));
    for (int i = 0; i < 5000; i++) {
      long time = TestNetwork.at("08:00") + i / 7;
      ordered.add(TestNetwork.position(time, "trip" + i % 3, "bus" + i % 7, i, 0));
    }
    List<Observation> shuffled = new ArrayList<>(ordered);
    Collections.shuffle(shuffled, new Random(1));

    try (SortedSpool spool = new SortedSpool(300)) {
      shuffled.forEach(spool::add);
      for (int pass = 0; pass < 2; pass++) {
        List<Observation> read = new ArrayList<>();
        spool.read(read::add, _ -> {});
        assertThat(read, is(ordered));
      }
    }
  }
}
