package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.otparrivals.graph.Example;
import org.otparrivals.input.BadInputException;

class StoredColumnsTest {
  @Test
  void aNetworkOfFewerColumnsInAnotherOrderGetsItsOwn() {
    var stored = new StoredColumns(Map.of(TripInputs.ANCHORS, List.of("past_median", "carry")));
    var twoSteps =
        new Example(Map.of(TripInputs.ANCHORS, new float[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}));
    assertThat(stored.pick(twoSteps).get(TripInputs.ANCHORS), is(new float[] {3, 1, 8, 6}));
  }

  @Test
  void anUnknownColumnIsRefusedByName() {
    var refusal =
        assertThrows(
            BadInputException.class,
            () -> new StoredColumns(Map.of(TripInputs.TRIP, List.of("rain"))));
    assertThat(refusal.getMessage(), containsString("trip.rain"));
  }

  @Test
  void noInputHasTwoColumnsOfOneName() {
    TripInputs.COLUMNS.forEach(
        (input, names) -> assertThat(input, Set.copyOf(names).size(), is(names.size())));
  }
}
