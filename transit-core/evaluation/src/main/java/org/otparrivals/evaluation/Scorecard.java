package org.otparrivals.evaluation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Horizons;
import org.otparrivals.engine.Issued;
import org.otparrivals.engine.Outcome;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.prediction.Prediction;

/**
 * The accuracy of the forecast and of each member, overall and by horizon, route and hour. Feed it
 * from {@link org.otparrivals.engine.Engine#onOutcome}. Trips that had not started are a slice of
 * their own and stay out of the others, since most members abstain on them. The horizon is the
 * forecast's own: by the actual one, the far bands would hold only late vehicles.
 */
public final class Scorecard implements Consumer<Outcome> {
  /** The name under which the published forecast stands beside the members. */
  public static final String FORECAST = "forecast";

  public static final String UNDER_WAY = "under way";
  public static final String NOT_STARTED = "not started";

  /** A way to slice the events. */
  public enum Dimension {
    STATE,
    HORIZON,
    ROUTE,
    HOUR
  }

  /** One predictor's figures on one slice. */
  public record Row(String slice, String predictor, Accuracy.Figures figures) {}

  private final Map<String, Accuracy> underWay = new LinkedHashMap<>();
  private final Map<String, Accuracy> notStarted = new LinkedHashMap<>();
  private final Map<Integer, Map<String, Accuracy>> byHorizon = new TreeMap<>();
  private final Map<String, Map<String, Accuracy>> byRoute = new TreeMap<>();
  private final Map<Integer, Map<String, Accuracy>> byHour = new TreeMap<>();

  @Override
  public void accept(Outcome outcome) {
    Issued issued = outcome.issued();
    TripForecast forecast = issued.forecast();
    int hour =
        Math.floorMod(Math.floorDiv(forecast.issuedAt() - forecast.run().dayStart(), 3600), 24);
    double forecastAhead = forecast.ahead().median(outcome.event());
    Map<String, Accuracy> horizon = slice(byHorizon, Horizons.bandOf(forecastAhead));
    // The ETA benchmark has buckets by time ahead, which must agree with the horizon bands.
    ToDoubleFunction<Map<String, Accuracy>> ahead =
        slice -> slice == horizon ? forecastAhead : outcome.secondsAhead();
    List<Map<String, Accuracy>> slices =
        forecast.hasStarted()
            ? List.of(
                underWay,
                horizon,
                slice(byRoute, forecast.run().pattern().route().name()),
                slice(byHour, hour))
            : List.of(notStarted);
    int event = outcome.event();
    Issued before = outcome.before();
    double published = published(issued, event);
    for (Map<String, Accuracy> slice : slices) {
      Accuracy accuracy = slice.computeIfAbsent(FORECAST, _ -> new Accuracy());
      accuracy.add(
          ahead.applyAsDouble(slice),
          outcome.actual() - published,
          published - published(before, event));
      accuracy.addInterval(
          outcome.secondsAhead(),
          forecast.ahead().get(event, 0),
          forecast.ahead().get(event, Distribution.LEVELS - 1));
    }
    for (String member : issued.opinions().members()) {
      double time = said(issued, member, event);
      double jump = time - said(before, member, event);
      for (Map<String, Accuracy> slice : slices) {
        slice
            .computeIfAbsent(member, _ -> new Accuracy())
            .add(ahead.applyAsDouble(slice), outcome.actual() - time, jump);
      }
    }
  }

  /** In the slices' natural order, leaving out predictors that never answered. */
  public List<Row> listRows(Dimension dimension) {
    List<Row> rows = new ArrayList<>();
    switch (dimension) {
      case STATE -> {
        addRows(rows, UNDER_WAY, underWay);
        addRows(rows, NOT_STARTED, notStarted);
      }
      case HORIZON ->
          byHorizon.forEach((band, slice) -> addRows(rows, Horizons.label(band), slice));
      case ROUTE -> byRoute.forEach((route, slice) -> addRows(rows, route, slice));
      case HOUR ->
          byHour.forEach(
              (hour, slice) -> addRows(rows, String.format(Locale.ROOT, "%02d:00", hour), slice));
    }
    return rows;
  }

  /** A predictor's figures on all trips under way. */
  public Optional<Accuracy.Figures> findOverall(String predictor) {
    return Optional.ofNullable(underWay.get(predictor))
        .map(Accuracy::figures)
        .filter(figures -> figures.events() > 0);
  }

  private static void addRows(List<Row> rows, String label, Map<String, Accuracy> slice) {
    slice.forEach(
        (predictor, accuracy) -> {
          if (accuracy.figures().events() > 0) {
            rows.add(new Row(label, predictor, accuracy.figures()));
          }
        });
  }

  private static <K> Map<String, Accuracy> slice(Map<K, Map<String, Accuracy>> slices, K key) {
    return slices.computeIfAbsent(key, _ -> new LinkedHashMap<>());
  }

  static double published(@Nullable Issued issued, int event) {
    return issued == null || event < issued.raw().firstEvent()
        ? Double.NaN
        : issued.forecast().distribution(event).quantile(issued.forecast().quantile());
  }

  static double said(@Nullable Issued issued, String member, int event) {
    Prediction times = issued == null ? null : issued.opinions().find(member);
    return issued == null || times == null
        ? Double.NaN
        : Math.max(times.time(event), issued.forecast().issuedAt());
  }
}
