package org.otparrivals.forecast;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class ForecastTest {
  @Test
  void neitherItsMakerNorAReaderCanChangeIt() {
    TestDrive city =
        new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04"))
            .drive("T", "bus", "08:00 0, 08:00:30 125, 08:01 250");
    TripForecast given = city.forecast("T", "08:01");
    long[] times = given.times();
    TripForecast published =
        new Forecast(given.issuedAt(), List.of(given), Set.of()).listTrips().getFirst();
    for (TripForecast trip : List.of(given, published)) {
      Arrays.fill(trip.past(), -1000);
      Arrays.fill(trip.ahead().seconds(), 1000);
      trip.skipped().set(1);
    }
    assertThrows(IllegalStateException.class, () -> published.ahead().set(2, 0, 0));
    assertThat(published.times(), is(times));
    assertThat(published.skipped().isEmpty(), is(true));
  }
}
