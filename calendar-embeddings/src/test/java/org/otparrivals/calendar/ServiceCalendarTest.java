package org.otparrivals.calendar;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.input.BadInputException;

class ServiceCalendarTest {
  @TempDir Path directory;

  private ServiceCalendar calendar(String... sources) {
    return ServiceCalendar.read(List.of(sources), directory, ZoneId.of("Europe/Berlin"));
  }

  private String csv(String rows) throws IOException {
    Files.writeString(directory.resolve("days.csv"), "start_date,end_date,label,kind\n" + rows);
    return "days.csv";
  }

  private static String day(DayTypes days, String date) {
    DayType type = days.of(LocalDate.parse(date));
    return type.kind() + ": " + type.label();
  }

  private String refusal(String source) {
    return assertThrows(BadInputException.class, () -> calendar(source)).getMessage();
  }

  @Test
  void regionAddsItsHolidaysToTheCountrys() {
    assertThat(day(calendar("de_sn"), "2025-10-31"), is("holiday: Reformation day"));
    assertThat(day(calendar("DE"), "2025-10-31"), is("normal: Friday"));
  }

  @Test
  void csvNeedsNoKindAndNoEndUnlessAnotherColumnMayBeIt() throws IOException {
    Path file = directory.resolve("days.csv");
    Files.writeString(file, "start_date,end_date,label\n2027-08-02,2027-09-13,Summer\n");
    assertThat(day(calendar("days.csv"), "2027-09-13"), is("vacation: Summer"));
    Files.writeString(file, "start_date,label\n2027-08-02,Fair\n");
    assertThat(day(calendar("days.csv"), "2027-08-02"), is("event: Fair"));
    Files.writeString(file, "start_date,until,label\n2027-08-02,2027-09-13,Summer\n");
    assertThat(refusal("days.csv"), containsString("no column end_date"));
  }

  @Test
  void thursdayHolidayGetsAnEveAndABridge() {
    DayTypes days = calendar("DK");
    assertThat(day(days, "2026-05-13"), is("eve: Eve of Ascension Day"));
    assertThat(day(days, "2026-05-15"), is("bridge: Bridge after Ascension Day"));
    assertThat(day(days, "2026-05-16"), is("normal: Saturday"));
  }

  @Test
  void holidayMovedIntoTheYearBeforeIsFound() {
    assertThat(calendar("US").of(LocalDate.parse("2021-12-31")).kind(), is(DayType.HOLIDAY));
    assertThat(calendar("US").of(LocalDate.parse("2022-01-01")).kind(), is(DayType.HOLIDAY));
  }

  @Test
  void vacationYieldsToWeekendsHolidaysAndTheDaysOfTheYearsEnd() throws IOException {
    DayTypes days = calendar("DE", csv("2026-12-21,2027-01-08,Winter break,School holidays\n"));
    assertThat(day(days, "2026-12-22"), is("vacation: Winter break"));
    assertThat(day(days, "2026-12-24"), is("eve: Christmas Eve"));
    assertThat(day(days, "2026-12-27"), is("normal: Sunday"));
    assertThat(day(days, "2026-12-29"), is("bridge: Between Christmas and New Year"));
    assertThat(day(days, "2026-12-31"), is("eve: New Year's Eve"));
    assertThat(days.of(LocalDate.parse("2027-01-01")).kind(), is(DayType.HOLIDAY));
  }

  @Test
  void normalInAFileCancelsAHolidayAndWhatFollowsFromIt() throws IOException {
    DayTypes days = calendar("DK", csv("2026-05-14,,Business as usual,normal\n"));
    assertThat(day(days, "2026-05-14"), is("normal: Thursday"));
    assertThat(day(days, "2026-05-15"), is("normal: Friday"));
  }

  @Test
  void lastWeekSkipsAHoliday() {
    assertThat(
        calendar("DK").likeDayBefore(LocalDate.parse("2026-05-21")),
        is(LocalDate.parse("2026-05-07")));
  }

  @Test
  void noSourceMeansNoRareDay() {
    assertThat(day(calendar(), "2026-12-31"), is("normal: Thursday"));
  }

  @Test
  void unknownRegionListsNearMatches() {
    assertThat(refusal("UK"), containsString("near matches: GB (United Kingdom)"));
    assertThat(refusal("Denmrk"), containsString("near matches: DK (Denmark)"));
    assertThat(refusal("DE-Bavaria"), containsString("near matches: DE-BY"));
    assertThat(refusal("DK-XX-YY"), containsString("DK"));
    assertThat(refusal("gone.csv"), containsString("gone.csv: no such calendar file"));
  }

  @Test
  void iCalendarIsKnownByItsContentAndAnEmptyOneIsRefused() throws IOException {
    Files.writeString(
        directory.resolve("download"),
        "\uFEFFBEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260303\nSUMMARY:Fête\nEND:VEVENT\nEND:VCALENDAR",
        StandardCharsets.UTF_16LE);
    Files.writeString(directory.resolve("empty.ics"), "");
    assertThat(day(calendar("download"), "2026-03-03"), is("event: Fête"));
    assertThat(refusal("empty.ics"), containsString("empty.ics"));
  }

  @Test
  void badRowIsReportedWithFileAndLine() throws IOException {
    assertThat(
        refusal(csv("2026-01-01,2026-01-01,A,holiday\n2026-03-02,2026-03-01,B,event\n")),
        containsString("days.csv, line 3: end_date 2026-03-01 is before"));
    assertThat(refusal(csv("2026-02-03,,A,holliday\n")), containsString("a slip for holiday"));
    assertThat(refusal(csv("2026-02-30,,A,event\n")), containsString("days.csv, line 2"));
    assertThat(refusal(csv("2026-02-03,2062-02-04,A,event\n")), containsString("than a year"));
  }
}
