package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.otparrivals.chart.LineChart;
import org.otparrivals.evaluation.Baseline;
import org.otparrivals.evaluation.Verdict;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.status.StatusJson;
import org.otparrivals.trend.Measure;
import org.otparrivals.trend.Trends;

/** The charts of the last day or month. One with nothing to show is left out. */
final class TrendView {
  /** The chart's points: point {@code i} covers the time from edge {@code i} to the next. */
  private record TimeAxis(String name, List<ZonedDateTime> edges, DateTimeFormatter labels) {
    LineChart chart(String valueName) {
      return new LineChart(
          valueName,
          name,
          edges.subList(0, edges.size() - 1).stream().map(labels::format).toList());
    }
  }

  private final Trends trends;
  private final TimeAxis axis;

  private TrendView(Trends trends, TimeAxis axis) {
    this.trends = trends;
    this.axis = axis;
  }

  /** An empty object for a source that keeps no trends. */
  static ObjectNode toJson(ForecastSource source, boolean month) {
    ZonedDateTime now = Instant.ofEpochSecond(source.now()).atZone(source.timetable().zone());
    return source
        .findTrends()
        .map(trends -> new TrendView(trends, month ? lastMonth(now) : lastDay(now)).toJson())
        .orElseGet(JsonNodeFactory.instance::objectNode);
  }

  private ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode verdicts = json.putArray("verdicts");
    ObjectNode charts = json.putObject("charts");
    for (Verdict verdict : trends.listVerdicts(axis.edges.getFirst().toEpochSecond())) {
      verdicts.add(StatusJson.of(verdict));
      charts.put(verdict.against().predictor(), errors(verdict.against()));
    }
    addChart(charts, "coverage", Measure.COVERAGE, "Percent of the due trips", 100, 100);
    addChart(charts, "age", Measure.FEED_AGE, "Mean age, seconds", 1, 30);
    addChart(
        charts,
        "transfers",
        Measure.TRANSFERS_KEPT,
        "Percent of the watched connections",
        100,
        100);
    return json;
  }

  private String errors(Baseline baseline) {
    String theirs =
        switch (baseline) {
          case CARRY -> "delay carried forward";
          case AGENCY -> "the agency";
        };
    return axis.chart("Mean error, seconds")
        .line("our forecast", means(Measure.errorBeside(baseline), 1))
        .line(theirs, means(Measure.errorOf(baseline), 1))
        .toSvg();
  }

  private void addChart(
      ObjectNode charts,
      String key,
      Measure measure,
      String valueName,
      double scale,
      double axisTop) {
    double[] means = means(measure, scale);
    if (Arrays.stream(means).anyMatch(Double::isFinite)) {
      charts.put(
          key, axis.chart(valueName).line("mean", means).withoutLegend().reaching(axisTop).toSvg());
    }
  }

  private double[] means(Measure measure, double scale) {
    List<ZonedDateTime> edges = axis.edges;
    return IntStream.range(1, edges.size())
        .mapToDouble(
            i ->
                scale
                    * trends
                        .sum(
                            measure, edges.get(i - 1).toEpochSecond(), edges.get(i).toEpochSecond())
                        .mean())
        .toArray();
  }

  /** It starts on the hour, so that the labels are whole hours. */
  private static TimeAxis lastDay(ZonedDateTime now) {
    List<ZonedDateTime> edges =
        Stream.iterate(
                now.truncatedTo(ChronoUnit.HOURS).minusHours(24),
                edge -> !edge.isAfter(now.plusSeconds(Trends.SLOT_SECONDS)),
                edge -> edge.plusSeconds(Trends.SLOT_SECONDS))
            .toList();
    return new TimeAxis("time of day", edges, DateTimeFormatter.ofPattern("HH:mm"));
  }

  private static TimeAxis lastMonth(ZonedDateTime now) {
    LocalDate today = now.toLocalDate();
    List<ZonedDateTime> edges =
        today
            .minusDays(Trends.DAYS - 1)
            .datesUntil(today.plusDays(2))
            .map(date -> date.atStartOfDay(now.getZone()))
            .toList();
    return new TimeAxis("day", edges, DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH));
  }
}
