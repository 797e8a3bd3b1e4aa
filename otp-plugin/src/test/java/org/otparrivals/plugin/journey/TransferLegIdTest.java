package org.otparrivals.plugin.journey;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.otparrivals.plugin.journey.TestRides.ride;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.opentripplanner.model.plan.legreference.LegReference;
import org.opentripplanner.model.plan.legreference.LegReferenceSerializer;

class TransferLegIdTest {
  private final LegReference leg = ride("Ü2 X 08:15 Z 08:25").legReference();
  private final TransferLegId id =
      new TransferLegId(
          LegReferenceSerializer.encode(leg),
          LegReferenceSerializer.encode(ride("1 A 08:00 X 08:10").legReference()),
          0.8,
          true);

  @Test
  void weReadAllOfItAndStockOtpReadsTheLeg() {
    assertThat(TransferLegId.parse(id.encode()), is(Optional.of(id)));
    assertThat(LegReferenceSerializer.decode(id.encode()), is(leg));
  }

  @Test
  void anyOtherIdIsLeftToOtp() {
    String cutOff = id.encode().substring(0, id.encode().length() - 16);
    for (String other : List.of(id.legId(), cutOff, "", "100% wrong")) {
      assertThat(other, TransferLegId.parse(other), is(Optional.empty()));
    }
  }
}
