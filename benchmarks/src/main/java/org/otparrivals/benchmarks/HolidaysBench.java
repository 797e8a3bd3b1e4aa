package org.otparrivals.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.input.BadInputException;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.ModelRegistry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The calendar predictor and the published forecast against simple rules, on a year of link times.
 */
@Command(
    name = "holidays",
    description = "Scores the calendar predictor and the published forecast on labelled days.")
final class HolidaysBench implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "Holds link_times.csv(.gz) and calendar.csv.")
  private Path directory = Path.of("");

  @Option(
      names = "--periods",
      split = ",",
      paramLabel = "FIRST/LAST",
      defaultValue = "2012-04-27/2012-05-04,2012-10-29/2012-11-02",
      description = "The periods to score (default: Ljubljana's two tests, ${DEFAULT-VALUE}).")
  private List<String> periods = new ArrayList<>();

  @Option(
      names = "--published",
      description =
          "Also train bundles with and without the calendar, and score what an engine publishes.")
  private boolean published;

  @Option(
      names = "--models-only",
      split = ",",
      paramLabel = "MODEL",
      description = "The models of those bundles (default: those of arrivals train).")
  private List<String> models = new ArrayList<>(ModelRegistry.listDefaultNames());

  @Override
  public void run() {
    // The times are local and stay so, which any zone without summer time ensures.
    ZoneId zone = ZoneOffset.UTC;
    ServiceCalendar calendar = ServiceCalendar.read(List.of("calendar.csv"), directory, zone);
    List<PlainLinkTimes.Row> rows = new ArrayList<>();
    Path plain = directory.resolve("link_times.csv");
    PlainLinkTimes.read(Files.exists(plain) ? plain : Path.of(plain + ".gz"), zone, rows::add);
    PrintWriter out = spec.commandLine().getOut();
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    out.println("RMSE of hourly means, s");
    for (String period : periods) {
      List<LocalDate> ends = parse(period);
      HolidayTrial trial = new HolidayTrial(rows, calendar, ends.getFirst(), ends.getLast());
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("weekday_means", trial.weekdayMeansRmse());
      figures.put("holidays_as_sundays", trial.asSundaysRmse());
      figures.put("simple_rule", trial.simpleRuleRmse());
      figures.put("rmse", trial.calendarRmse(spec.commandLine().getErr()::println));
      figures.put("rmse_cut_to_21_days", trial.cutDownRmse());
      if (published) {
        figures.putAll(scorePublished(rows, calendar, trial, ends));
      }
      out.printf(Locale.ROOT, "%s, %d hours of a line%n", period, trial.cellCount());
      figures.forEach(
          (name, rmse) -> {
            out.printf(
                Locale.ROOT,
                "  %-28s %6.1f %+5.0f%% on the simple rule%n",
                name.replace("rmse", "calendar").replace('_', ' '),
                rmse,
                100 * (rmse / trial.simpleRuleRmse() - 1));
            result.withArray(name).add(round(rmse));
          });
      out.flush();
    }
    out.println(result);
    out.flush();
  }

  private Map<String, Double> scorePublished(
      List<PlainLinkTimes.Row> rows,
      ServiceCalendar calendar,
      HolidayTrial trial,
      List<LocalDate> ends) {
    List<Choice<?>> choices = ModelRegistry.choose(models);
    try {
      Path scratch = Files.createTempDirectory("holidays");
      try {
        var replay =
            new PublishedHolidays(
                rows, trial.weekdayMeans(), ends.getFirst(), ends.getLast(), scratch);
        return ImmutableMap.of(
            "published",
            trial.rmseOf(replay.forecast(calendar.sources(), choices)),
            "published_without_calendar",
            trial.rmseOf(replay.forecast(CalendarSources.NONE, choices)));
      } finally {
        MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<LocalDate> parse(String period) {
    try {
      return Arrays.stream(period.split("/", 2)).map(LocalDate::parse).sorted().toList();
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--periods takes dates as 2012-04-27/2012-05-04, not " + period, e);
    }
  }

  private static double round(double seconds) {
    return Math.round(seconds * 10) / 10.0;
  }
}
