package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.chart.LineChart;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.timetable.TripRun;

/** One run stop by stop: its timetable, what happened, and the forecast with its 90% interval. */
final class TripView {
  private TripView() {}

  /** Names a run among those of its feed. */
  static String keyOf(TripRun run) {
    return run.serviceDate() + "/" + run.startSeconds() + "/" + run.trip().id();
  }

  /** What tells a run from the others in a list. */
  static ObjectNode heading(TripForecast trip) {
    TripRun run = trip.run();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("run", keyOf(run))
            .put("route", run.pattern().route().name())
            .put("destination", run.pattern().stops().getLast().name())
            .put("start", run.scheduledStart());
    TripForecast.Vehicle vehicle = trip.vehicle();
    if (vehicle != null) {
      json.put("vehicle", vehicle.id()).put("delaySeconds", Math.round(delaySeconds(trip)));
    }
    return json;
  }

  /** A vehicle that still waits at its first stop is as late as its forecast departure. */
  static double delaySeconds(TripForecast trip) {
    TripForecast.Vehicle vehicle = trip.vehicle();
    return trip.hasStarted() && vehicle != null
        ? vehicle.delaySeconds()
        : Math.max(0, trip.departure(0).median() - trip.run().scheduledStart());
  }

  static ObjectNode toJson(TripForecast trip) {
    int count = trip.run().stopCount();
    ObjectNode json = heading(trip).put("tripId", trip.run().trip().id());
    ArrayNode stops = json.putArray("stops");
    double[] seen = unknown(count);
    double[] median = unknown(count);
    double[] early = unknown(count);
    double[] late = unknown(count);
    for (int stop = 0; stop < count; stop++) {
      int event = stop == 0 ? Events.departureFrom(stop) : Events.arrivalAt(stop);
      long scheduled = Events.scheduled(trip.run(), event);
      ObjectNode row = stops.addObject().put("name", trip.run().pattern().stops().get(stop).name());
      row.put("scheduled", scheduled);
      if (trip.skipped().get(stop)) {
        row.put("skipped", true);
      } else if (event >= trip.past().length) {
        Distribution time = trip.distribution(event);
        median[stop] = put(row, "predicted", time.median(), scheduled);
        early[stop] = put(row, "p05", time.p05(), scheduled);
        late[stop] = put(row, "p95", time.p95(), scheduled);
      } else if (!Double.isNaN(trip.observed(event))) {
        seen[stop] = put(row, "observed", trip.observed(event), scheduled);
      }
    }
    List<String> numbers = IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
    return json.put(
        "chart",
        new LineChart("Minutes late", "stop", numbers)
            .line("forecast with its 90% interval", median)
            .line("observed", seen)
            .band(early, late)
            .toSvg());
  }

  /** Adds a time to the row, and returns its delay in minutes for the chart. */
  private static double put(ObjectNode row, String name, double time, long scheduled) {
    row.put(name, Math.round(time));
    return (time - scheduled) / 60;
  }

  private static double[] unknown(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}
