package org.otparrivals.forecaster;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.graph.Devices;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.stacking.TrunkInputs;

/** Serves the forecaster network: one row for each trip. */
final class ForecasterBlend implements Blend {
  /** They stay in the processor's cache. A GPU gains from many more in one run. */
  private static final int TRIPS_PER_CPU_RUN = 32;

  private static final int TRIPS_PER_GPU_RUN = 512;
  private static final int PER_STEP = 2 * Distribution.LEVELS;

  private final Inference network;
  private final StoredColumns columns;
  private final Surroundings surroundings;
  private final int mostSteps;
  private final Experience experience;
  private final int tripsPerRun =
      Devices.nameInUse().equals("gpu") ? TRIPS_PER_GPU_RUN : TRIPS_PER_CPU_RUN;

  ForecasterBlend(
      Inference network,
      StoredColumns columns,
      Surroundings surroundings,
      int mostSteps,
      Experience experience) {
    this.experience = experience;
    this.network = network;
    this.columns = columns;
    this.surroundings = surroundings;
    this.mostSteps = mostSteps;
  }

  @Override
  public String name() {
    return ForecasterRecipe.NAME;
  }

  @Override
  public double onlineShare(DayType day) {
    return experience.onlineShare(day);
  }

  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    if (trips.isEmpty()) {
      return List.of();
    }
    var inputs =
        new TripInputs(trips.getFirst().trip().moment(), errors, surroundings.signals(), mostSteps);
    return IntStream.range(0, Math.ceilDiv(trips.size(), tripsPerRun))
        .parallel()
        .mapToObj(
            run ->
                blendSome(
                    trips.subList(
                        run * tripsPerRun, Math.min(trips.size(), (run + 1) * tripsPerRun)),
                    inputs))
        .flatMap(List::stream)
        .toList();
  }

  private List<QuantileTable> blendSome(List<Opinions> trips, TripInputs inputs) {
    List<Example> rows =
        trips.stream()
            .map(
                each ->
                    columns
                        .pick(inputs.read(each))
                        .with(
                            Map.of(
                                TripInputs.DAY,
                                surroundings.dayVectors().of(each.trip().dayType()))))
            .toList();
    Floats answers =
        Objects.requireNonNull(
            network
                .run(Example.batch(rows, network.inputShapes()))
                .get(ForecasterNetwork.QUANTILES));
    return IntStream.range(0, trips.size())
        .mapToObj(
            row -> {
              Outlook trip = trips.get(row).trip();
              return toTable(trip, inputs.listStops(trip), answers.row(row));
            })
        .toList();
  }

  /** A stop between two steps takes its answer from both, by how near it lies to each. */
  private static QuantileTable toTable(Outlook trip, int[] stops, float[] answers) {
    QuantileTable table = QuantileTable.empty(trip.firstEvent(), trip.stopCount());
    int step = 0;
    for (int event = table.firstEvent(); event < table.endEvent(); event++) {
      int stop = Events.stopOf(event);
      step += stop > stops[step] ? 1 : 0;
      double back =
          stop == stops[step] ? 0 : (stops[step] - stop) / (double) (stops[step] - stops[step - 1]);
      double base = TrunkInputs.base(trip, event) - trip.now();
      double scale = TrunkInputs.scale(trip, stop);
      int at = step * PER_STEP + (Events.isArrival(event) ? 0 : Distribution.LEVELS);
      for (int level = 0; level < Distribution.LEVELS; level++, at++) {
        double answer =
            back == 0 ? answers[at] : (1 - back) * answers[at] + back * answers[at - PER_STEP];
        table.set(event, level, base + scale * answer);
      }
    }
    return table;
  }
}
