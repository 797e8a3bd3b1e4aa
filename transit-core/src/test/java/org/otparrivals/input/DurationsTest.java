package org.otparrivals.input;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "0,0 s",
    "59.4,59 s",
    "59.6,1 min",
    "-165,2 min 45 s",
    "599,9 min 59 s",
    "629,10 min",
    "3580,1 h",
    "3900,1 h 5 min"
  })
  void twoUnitsAtMost(double seconds, String words) {
    assertThat(Durations.format(seconds), is(words));
  }
}
