package org.otparrivals.cli;

import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.input.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lists a year's rare days, so that the operator can check them before training. */
@Command(name = "calendar", description = "Lists the days of a year that are not normal days.")
final class CalendarCommand implements Runnable {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private CalendarOptions calendars = new CalendarOptions();

  @Option(names = "--year", paramLabel = "YEAR", description = "The year (default: this one).")
  private int year = Year.now(ZoneId.systemDefault()).getValue();

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The agency's time zone, for events given in UTC (default: this machine's).")
  private ZoneId zone = ZoneId.systemDefault();

  @Override
  public void run() {
    if (year < 1900 || year > 2099) {
      throw new BadInputException("--year must be from 1900 to 2099, not " + year);
    }
    if (!calendars.isGiven()) {
      throw new BadInputException("give a region code or a calendar file, as in --calendar DE-SN");
    }
    DayTypes days = new ServiceCalendar(calendars.read(zone));
    PrintWriter out = spec.commandLine().getOut();
    LocalDate first = LocalDate.of(year, 1, 1);
    List<LocalDate> rare =
        first.datesUntil(first.plusYears(1)).filter(date -> days.of(date).isRare()).toList();
    for (LocalDate date : rare) {
      DayType day = days.of(date);
      String weekday = day.dayOfWeek().getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
      out.printf("%s  %s  %-8s  %s%n", date, weekday, day.kind(), day.label());
    }
    out.flush();
    spec.commandLine().getErr().println(rare.size() + " days of " + year + " are not normal days.");
  }
}
