package org.otparrivals.plugin;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.input.BadInputException;

class OtpInternalsTest {
  @Test
  void anotherReleaseOfOtpIsRefusedByName() {
    OtpInternals.requireSupported(OtpInternals.version());
    for (String version : List.of("2.8.1", "2.10.0", "2.90.0", "3.0.0-SNAPSHOT")) {
      var refusal =
          assertThrows(BadInputException.class, () -> OtpInternals.requireSupported(version));
      assertThat(
          refusal.getMessage(),
          is("OpenTripPlanner " + version + " is not supported: otp-arrivals needs 2.9"));
    }
  }
}
