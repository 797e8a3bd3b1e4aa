package org.otparrivals.correction;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.graph.Example;
import org.otparrivals.pipeline.DatedExample;
import org.otparrivals.pipeline.Rehearsal;
import org.otparrivals.replay.Reservoir;
import org.otparrivals.tracking.TripState;

/**
 * A uniform sample, of bounded size, of the trips under way during a replay and how they went on.
 */
public final class TripSample {
  private static final class Slot {
    @Nullable DatedExample labelled;
  }

  private final Reservoir<Slot> slots;

  public TripSample(Rehearsal rehearsal, TripReader reader, int capacity) {
    slots = new Reservoir<>(capacity, rehearsal.seed());
    rehearsal.watch(
        (run, outlook) ->
            slots.offerLazily(
                () -> {
                  Slot slot = new Slot();
                  Example inputs = reader.describe(outlook.get());
                  Function<TripState, Map<String, float[]>> targets =
                      Corrections.awaitTargets(outlook.get(), reader);
                  rehearsal
                      .hindsight()
                      .await(
                          outlook.get(),
                          outcome -> {
                            Map<String, float[]> known = targets.apply(outcome);
                            slot.labelled =
                                known.isEmpty()
                                    ? null
                                    : new DatedExample(run.serviceDate(), inputs.with(known));
                          });
                  return slot;
                }));
  }

  /** The examples whose outcome was seen, each with its day's vector. */
  public List<DatedExample> list(DayTypes dayTypes, DayVectors vectors) {
    return slots.items().stream()
        .map(slot -> slot.labelled)
        .filter(Objects::nonNull)
        .map(
            one ->
                new DatedExample(
                    one.serviceDate(),
                    one.example()
                        .with(Map.of(Corrections.DAY, vectors.of(dayTypes.of(one.serviceDate()))))))
        .toList();
  }
}
