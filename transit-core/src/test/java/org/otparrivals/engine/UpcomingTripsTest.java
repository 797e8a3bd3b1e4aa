package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.testing.TestNetwork.at;

import org.junit.jupiter.api.Test;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class UpcomingTripsTest {
  private final TestDrive city =
      new TestDrive(
          new TestNetwork().trip("T", "A 08:00, B 08:02"),
          EngineSettings.DEFAULT.withPublishing(true, 0.5));

  private String issuedAt(String clock) {
    return city.engine()
        .cycle(at(clock))
        .find("T", TestNetwork.DAY)
        .map(trip -> TestNetwork.clock(trip.issuedAt()))
        .orElse("none");
  }

  @Test
  void aTripIsPublishedFromNinetyMinutesBeforeItsStartUntilItPlainlyHasNotCome() {
    assertThat(issuedAt("06:29"), is("none"));
    assertThat(issuedAt("06:30"), is("06:30:00"));
    assertThat(issuedAt("08:10"), is("08:10:00"));
    assertThat(issuedAt("08:11"), is("none"));
  }

  @Test
  void aDistantTripIsRenewedLessOftenThanANearOne() {
    issuedAt("07:00");
    assertThat(issuedAt("07:02"), is("07:00:00"));
    assertThat(issuedAt("07:04"), is("07:04:00"));
    issuedAt("07:57");
    assertThat(issuedAt("07:57:15"), is("07:57:15"));
  }

  @Test
  void aVehicleThatSignsOnRenewsItAtOnce() {
    issuedAt("07:00");
    city.drive("T", "bus", "07:00:10 0");
    assertThat(issuedAt("07:00:15"), is("07:00:15"));
  }
}
