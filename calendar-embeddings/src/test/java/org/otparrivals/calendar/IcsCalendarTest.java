package org.otparrivals.calendar;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.input.BadInputException;

class IcsCalendarTest {
  @TempDir Path directory;

  private List<String> read(String source, String... events) throws IOException {
    String body =
        Arrays.stream(events)
            .map(event -> "BEGIN:VEVENT\n" + event.replace('|', '\n') + "\nEND:VEVENT\n")
            .collect(Collectors.joining());
    Files.writeString(
        directory.resolve("a.ics"),
        ("BEGIN:VCALENDAR\n" + body + "END:VCALENDAR\n").replace("\n", "\r\n"));
    return CalendarSources.read(List.of(source), directory, ZoneId.of("America/Toronto"))
        .entries()
        .stream()
        .map(one -> one.first() + " " + one.last() + " " + one.kind() + " " + one.label())
        .toList();
  }

  private String refusal(String event) {
    return assertThrows(BadInputException.class, () -> read("a.ics", event)).getMessage();
  }

  @Test
  void allDayEventEndsTheDayBeforeItsEnd() throws IOException {
    assertThat(
        read(
            "a.ics",
            "DTSTART;VALUE=DATE:20260209|DTEND;VALUE=DATE:20260214|SUMMARY:Winter\\, sho| rt",
            "DTSTART;VALUE=DATE:20260301|DURATION:P2D|SUMMARY:Fair"),
        contains(
            "2026-02-09 2026-02-13 vacation Winter, short", "2026-03-01 2026-03-02 event Fair"));
  }

  @Test
  void eveningEventInUtcStaysOnItsServiceDay() throws IOException {
    assertThat(
        read("a.ics", "DTSTART:20260607T003000Z|DTEND:20260607T050000Z|SUMMARY:Final"),
        contains("2026-06-06 2026-06-06 event Final"));
  }

  @Test
  void kindComesFromTheOptionOrElseTheCategory() throws IOException {
    String event = "DTSTART:20260501|SUMMARY:May Day|CATEGORIES:Other,Public Holidays";
    assertThat(read("a.ics", event), contains("2026-05-01 2026-05-01 holiday May Day"));
    assertThat(read("parade=a.ics", event), contains("2026-05-01 2026-05-01 parade May Day"));
  }

  @Test
  void ruleRepeatsExceptWhereExcludedMovedOrCancelled() throws IOException {
    assertThat(
        read(
            "a.ics",
            "UID:m|DTSTART:20240519|SUMMARY:Run|EXDATE:20250518"
                + "|RRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=3SU;UNTIL=20270516"
                + "|BEGIN:VALARM|SUMMARY:Alarm|DURATION:P9D|END:VALARM",
            "UID:m|RECURRENCE-ID:20260517|DTSTART:20260510|SUMMARY:Run",
            "DTSTART:20260801|SUMMARY:Off|STATUS:CANCELLED"),
        contains(
            "2024-05-19 2024-05-19 event Run",
            "2027-05-16 2027-05-16 event Run",
            "2026-05-10 2026-05-10 event Run"));
  }

  @Test
  void badLineIsReportedWithFileAndLine() {
    assertThat(refusal("SUMMARY:A| B|DTSTART:20260231"), containsString("a.ics, line 5: DTSTART"));
    assertThat(refusal("SUMMARY:A"), containsString("a.ics, line 2: the event has no DTSTART"));
    assertThat(refusal("SUMMARY:A|just words"), containsString("a.ics, line 4"));
    assertThat(refusal("SUMMARY:A|DTSTART:20260101|RRULE:FREQ=OFTEN"), containsString("line 5"));
    assertThat(refusal("SUMMARY:A|DTSTART:20260101|DURATION:long"), containsString("line 5"));
    assertThat(refusal("SUMMARY:A|DTSTART:20260102|DTEND:20260101"), containsString("line 5"));
    assertThat(refusal("BEGIN:VEVENT"), containsString("line 2: BEGIN:VEVENT has no END"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTC", "Etc/UTC", "GMT", "\"(UTC) Coordinated Universal Time\"", "Europe/Lisbon"})
  void timeInAnotherZoneIsReadInTheAgencys(String zone) throws IOException {
    String event = "DTSTART;TZID=%1$s:20260107T010000|DTEND;TZID=%1$s:20260107T030000|SUMMARY:Cup";
    assertThat(read("a.ics", event.formatted(zone)), contains("2026-01-06 2026-01-06 event Cup"));
  }

  @Test
  void midnightOfAPlaceAndATimeInAnUnknownZoneKeepTheirDay() throws IOException {
    assertThat(
        read(
            "a.ics",
            "DTSTART;TZID=Europe/Oslo:20260107T000000|DTEND;TZID=Europe/Oslo:20260107T235900",
            "DTSTART;TZID=Eastern Standard Time:20260109T010000"),
        contains("2026-01-07 2026-01-07 event Untitled", "2026-01-09 2026-01-09 event Untitled"));
  }

  @Test
  void ruleInUtcCountsItsWeekdaysInUtc() throws IOException {
    assertThat(
        read("a.ics", "DTSTART:20260607T003000Z|RRULE:FREQ=WEEKLY;BYDAY=SU;COUNT=2|SUMMARY:A"),
        contains("2026-06-06 2026-06-06 event A", "2026-06-13 2026-06-13 event A"));
  }

  @Test
  void everyRuleAndPeriodOfAnEventCounts() throws IOException {
    assertThat(
        read(
            "a.ics",
            "DTSTART:20260503|SUMMARY:A|RRULE:FREQ=DAILY;COUNT=3|EXRULE:FREQ=WEEKLY;BYDAY=MO;UNTIL=20260505"
                + "|RRULE:FREQ=YEARLY;BYMONTH=9;BYMONTHDAY=6;COUNT=1"
                + "|RDATE;VALUE=PERIOD:20261001T080000/P2D"),
        contains(
            "2026-05-03 2026-05-03 event A",
            "2026-05-05 2026-05-05 event A",
            "2026-09-06 2026-09-06 event A",
            "2026-10-01 2026-10-03 event A"));
  }

  @Test
  void movedOccurrenceTakesLabelAndKindFromItsSeries() throws IOException {
    assertThat(
        read(
            "a.ics",
            "UID:a|RECURRENCE-ID:20260503|DTSTART:20260504",
            "UID:a|SUMMARY:Fair|CATEGORIES:Holiday|DTSTART:20260503|RRULE:FREQ=YEARLY;COUNT=1"),
        contains("2026-05-04 2026-05-04 holiday Fair"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "DTEND:20620102 # longer than a year",
        "DURATION:P9000D # longer than a year",
        "DTSTART:20260102 # two different DTSTART",
        "RRULE:FREQ=DAILY;BYHOUR=1,2 # repeats within a day",
        "RRULE:FREQ=YEARLY;BYDAY=3 # is not a recurrence rule",
        "RRULE:RSCALE=HEBREW;FREQ=YEARLY # another calendar",
        "RECURRENCE-ID;RANGE=THISANDFUTURE:20260101 # RANGE is not supported"
      })
  void whatWouldLabelTheWrongDaysIsRefused(String line, String message) {
    assertThat(refusal("DTSTART:20260101|" + line), containsString(message));
  }

  @Test
  void endlessRulesAreRefusedAtTheLimit() {
    assertThat(
        refusal("DTSTART:20200101" + "|RRULE:FREQ=DAILY".repeat(40)),
        containsString("more than the limit of 250000 occurrences"));
  }
}
