package org.otparrivals.stacking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.prediction.Outlook;

/** The trained blend: a row through {@link StackingNetwork} for every stop ahead. */
final class StackingBlend implements Blend {
  /** About a thousand rows: they stay in the processor's cache and hide the cost of a call. */
  private static final int TRIPS_PER_RUN = 40;

  private final Inference network;
  private final List<String> members;

  StackingBlend(Inference network, List<String> members) {
    this.network = network;
    this.members = members;
  }

  @Override
  public String name() {
    return EngineSettings.STACKING;
  }

  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    if (trips.isEmpty()) {
      return List.of();
    }
    var recent = new RecentExcess.Table(trips.getFirst().trip().moment());
    return IntStream.range(0, Math.ceilDiv(trips.size(), TRIPS_PER_RUN))
        .parallel()
        .mapToObj(
            run ->
                blendSome(
                    trips.subList(
                        run * TRIPS_PER_RUN, Math.min(trips.size(), (run + 1) * TRIPS_PER_RUN)),
                    errors,
                    recent))
        .flatMap(List::stream)
        .toList();
  }

  private List<QuantileTable> blendSome(
      List<Opinions> trips, MemberErrors errors, RecentExcess.Table recent) {
    int width = StackingInputs.width(members.size());
    int rows =
        trips.stream().mapToInt(each -> each.trip().stopCount() - each.trip().nextStop()).sum();
    Floats table = Floats.zeros(Math.max(1, rows), width);
    int row = 0;
    for (Opinions opinions : trips) {
      StackingInputs inputs = new StackingInputs(opinions, members, errors, recent);
      for (int stop = opinions.trip().nextStop(); stop < opinions.trip().stopCount(); stop++) {
        inputs.write(stop, table.values(), width * row++);
      }
    }
    Map<String, Floats> outputs = network.run(Map.of(StackingNetwork.INPUTS, table));
    float[] answers = Objects.requireNonNull(outputs.get(StackingNetwork.QUANTILES)).values();
    float[] pulls = Objects.requireNonNull(outputs.get(StackingNetwork.PULL)).values();
    for (int i = 0; i < answers.length; i++) {
      answers[i] += pulls[i / (2 * Distribution.LEVELS)];
    }
    List<QuantileTable> tables = new ArrayList<>(trips.size());
    int at = 0;
    for (Opinions opinions : trips) {
      Outlook trip = opinions.trip();
      tables.add(read(trip, answers, at));
      at += 2 * Distribution.LEVELS * (trip.stopCount() - trip.nextStop());
    }
    return tables;
  }

  private static QuantileTable read(Outlook trip, float[] answers, int at) {
    QuantileTable table = QuantileTable.empty(trip.firstEvent(), trip.stopCount());
    for (int event = table.firstEvent(); event < table.endEvent(); event++) {
      double base = StackingInputs.base(trip, event) - trip.now();
      double scale = StackingInputs.scale(trip, Events.stopOf(event));
      int from = at + (event - Events.arrivalAt(trip.nextStop())) * Distribution.LEVELS;
      for (int level = 0; level < Distribution.LEVELS; level++) {
        table.set(event, level, base + scale * answers[from + level]);
      }
    }
    return table;
  }
}
