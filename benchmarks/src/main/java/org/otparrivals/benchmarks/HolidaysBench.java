package org.otparrivals.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.hours.PlainLinkTimes;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The calendar predictor against the thesis's baselines, on a year of link times. */
@Command(name = "holidays", description = "Scores the calendar predictor on labelled days.")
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
    out.println(
        "RMSE of hourly means, s  hours  weekday means  as Sundays  calendar  gain  cut to 21 days");
    for (String period : periods) {
      List<LocalDate> ends = parse(period);
      HolidayTrial trial = new HolidayTrial(rows, calendar, ends.getFirst(), ends.getLast());
      double means = trial.weekdayMeansRmse();
      double sundays = trial.asSundaysRmse();
      double ours = trial.calendarRmse(spec.commandLine().getErr()::println);
      double cut = trial.cutDownRmse();
      out.printf(
          Locale.ROOT,
          "%-23s %6d %14.1f %11.1f %9.1f %4.0f%% %15.1f%n",
          period,
          trial.cellCount(),
          means,
          sundays,
          ours,
          100 * (1 - ours / sundays),
          cut);
      result.withArray("rmse").add(round(ours));
      result.withArray("rmse_cut_to_21_days").add(round(cut));
      result.withArray("weekday_means").add(round(means));
      result.withArray("holidays_as_sundays").add(round(sundays));
    }
    out.println(result);
    out.flush();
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
