package org.otparrivals.cli;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.embedding.DayMap;
import org.otparrivals.engine.Engine;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.evaluation.Exam;
import org.otparrivals.evaluation.PredictorGlossary;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.history.RecordedHistory;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.timetable.Timetable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Replays a period as a running server would have seen it. */
@Command(
    name = "backtest",
    description =
        "Learns from the history before --from, replays the period and prints each predictor's accuracy.")
final class BacktestCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private HistoryOptions input = new HistoryOptions();
  @Mixin private ModelOptions models = new ModelOptions();
  @Mixin private CalendarOptions calendar = new CalendarOptions();
  @Mixin private QuestionOptions questions = new QuestionOptions();

  @Option(
      names = "--from",
      required = true,
      paramLabel = "DATE",
      description = "The first service date to score.")
  private LocalDate from = LocalDate.EPOCH;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DATE",
      description = "The last service date to score.")
  private LocalDate to = LocalDate.EPOCH;

  @Option(
      names = "--by",
      split = ",",
      paramLabel = "SLICE",
      description = "More tables: horizon, route or hour.")
  private List<Scorecard.Dimension> slices = new ArrayList<>();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write all figures as one HTML page with plots.")
  private @Nullable Path report;

  @Option(
      names = "--quantile",
      paramLabel = "Q",
      description =
          "The quantile to publish as the time, as forecast.quantile does: 0.05 to 0.5 (default: ${DEFAULT-VALUE}).")
  private double quantile = TripForecast.MEDIAN;

  @Override
  public void run() {
    if (!(quantile >= 0.05 && quantile <= TripForecast.MEDIAN)) {
      throw new BadInputException("--quantile must be from 0.05 to 0.5, not " + quantile);
    }
    if (to.isBefore(from)) {
      throw new BadInputException("--to " + to + " is before --from " + from);
    }
    if (report != null) {
      BacktestReport.checkWritable(report);
    }
    Timetable timetable = input.loadTimetable();
    Engine engine =
        new Engine(
            timetable,
            new ServiceCalendar(
                calendar.isGiven()
                    ? calendar.read(timetable.zone())
                    : models.surroundings().calendar()),
            input.engineSettings().withBlend(models.blend()).withPublishing(false, quantile),
            input.drops());
    Backtest backtest = new Backtest(engine, from, to);
    List<Exam> exams = questions.read(timetable);
    exams.forEach(backtest::add);
    models.warnIfTrainedOn(from, spec.commandLine().getErr());
    try (LoadedModels _ = models.loadInto(engine);
        RecordedHistory history = input.open(timetable);
        Progress progress = new Progress("Replaying")) {
      backtest.run(history, progress);
    }
    input.reportDrops(engine.tracker(), spec.commandLine().getErr());
    exams.forEach(exam -> spec.commandLine().getErr().println(exam.writeAnswers()));
    AccuracyTables.print(backtest, slices, spec.commandLine().getOut());
    backtest.listVerdicts().forEach(verdict -> spec.commandLine().getErr().println(verdict.text()));
    if (report != null) {
      String inputs =
          "Timetable: %s. Forecast by: %s (%s)."
              .formatted(
                  input.gtfs().getFileName(),
                  engine.blendName(),
                  PredictorGlossary.describe(engine.blendName()));
      new BacktestReport(backtest, inputs, DayMap.listLabels(models.surroundings().dayVectors()))
          .write(report);
      spec.commandLine().getErr().println("Report written to " + report);
    }
  }
}
