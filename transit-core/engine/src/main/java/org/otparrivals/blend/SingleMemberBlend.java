package org.otparrivals.blend;

import java.util.List;
import java.util.Objects;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;

/** One member alone; where it abstains, its last predicted delay is carried forward. */
public record SingleMemberBlend(String name) implements Blend {
  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    return trips.stream()
        .map(
            opinions -> {
              Outlook trip = opinions.trip();
              Prediction times =
                  Objects.requireNonNullElseGet(opinions.find(name), () -> new Prediction(trip));
              return PriorSpread.around(trip, times.carriedForward(trip));
            })
        .toList();
  }
}
