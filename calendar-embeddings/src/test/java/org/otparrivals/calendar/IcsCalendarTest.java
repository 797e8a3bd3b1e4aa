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
}
