package org.otparrivals.benchmarks;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.replay.Polls;
import org.otparrivals.replay.Replay;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.training.TrainingProgress;

/**
 * A period as riders would have had it: a bundle is trained on the days before, and the engine is
 * asked for each trip 10 to 15 minutes before it starts. As on a server, the last four weeks are
 * reports; all before them is imported as plain link times.
 */
final class PublishedHolidays {
  private static final int REPORT_DAYS = 28;
  private static final int ASKING_SECONDS = 300;
  private static final int LEAST_LEAD_SECONDS = 600;

  private final LocalDate first;
  private final LocalDate last;
  private final Path scratch;
  private final Path linkTimes;
  private final TwoStopCity city;

  PublishedHolidays(
      List<PlainLinkTimes.Row> rows,
      WeekdayMeans schedule,
      LocalDate first,
      LocalDate last,
      Path scratch) {
    this.first = first;
    this.last = last;
    this.scratch = scratch;
    Map<Boolean, List<PlainLinkTimes.Row>> older =
        rows.stream()
            .filter(row -> schedule.knows(row.link()) && !row.time().toLocalDate().isAfter(last))
            .collect(
                Collectors.partitioningBy(
                    row ->
                        PlainLinkTimes.serviceDate(row.time())
                            .isBefore(first.minusDays(REPORT_DAYS))));
    linkTimes = scratch.resolve("link_times.csv");
    TwoStopCity.writeLinkTimes(older.getOrDefault(true, List.of()).stream(), linkTimes);
    city = new TwoStopCity(older.getOrDefault(false, List.of()), schedule, scratch.resolve("gtfs"));
  }

  /** The period's runs, each with the seconds from its start to its published arrival. */
  List<PlainLinkTimes.Row> forecast(CalendarSources calendar, List<Choice<?>> models) {
    var data =
        new TrainingData(
            city.timetable(),
            city.reports(),
            first.minusDays(1),
            new Surroundings(calendar, DayVectors.NONE, TrafficSignals.NONE),
            EngineSettings.DEFAULT,
            List.of(),
            new DropCounts(),
            List.of(linkTimes));
    Path bundle = scratch.resolve("bundle");
    Pipeline.train(data, models, bundle, TrainingProgress.SILENT);
    Engine engine = data.newEngine(new DropCounts());
    List<PlainLinkTimes.Row> published = new ArrayList<>();
    try (LoadedModels loaded = LoadedModels.load(Bundle.open(bundle))) {
      engine.use(loaded.models());
      Replay replay = new Replay(engine);
      Polls.scoreFrom(Backtest.findRunUpStart(engine, first, last), replay, engine);
      IntStream.range(0, city.listRows().size())
          .filter(row -> !city.listRows().get(row).time().toLocalDate().isBefore(first))
          .boxed()
          .collect(
              Collectors.groupingBy(
                  row -> (city.run(row).scheduledStart() - LEAST_LEAD_SECONDS) / ASKING_SECONDS))
          .forEach(
              (beat, rows) ->
                  replay.at(beat * ASKING_SECONDS, now -> ask(engine, now, rows, published)));
      replay.run(data.history(), Long.MAX_VALUE, _ -> {});
    }
    return published;
  }

  private void ask(Engine engine, long now, List<Integer> rows, List<PlainLinkTimes.Row> answers) {
    List<TripForecast> trips = engine.forecast(now, rows.stream().map(city::run).toList());
    for (int i = 0; i < rows.size(); i++) {
      PlainLinkTimes.Row row = city.listRows().get(rows.get(i));
      double seconds = trips.get(i).arrival(1).median() - trips.get(i).run().scheduledStart();
      answers.add(new PlainLinkTimes.Row(row.time(), row.link(), seconds));
    }
  }
}
