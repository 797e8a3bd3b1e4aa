package org.otparrivals.benchmarks.fuzz;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.TextFile;

/** The parsers of files that people write. */
final class TextTargets {
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  private static final List<String> COLUMNS = List.of("id", "value");

  private TextTargets() {}

  static Target csv() {
    return new Target(
        Target.utf8(
            "id,value,note\na,1.5,\"two\nlines, \"\"quoted\"\"\"\nb,-20,\n",
            "Title\r\n\r\nID;Value\r\n'=a;1.234,5\r\n# end\r\n",
            "\ufeffid\tvalue\n=\"01\"\t1 234\nid\tvalue\n",
            "id , value\n \"a\" , \"1,5\"\n"),
        List.of("id", "value", "\"\"", "|", "#", "'", "\0", "sep=;\n"),
        BadInputException.class,
        input -> {
          open(input).readByLine(_ -> {}).forEachRow(row -> row.literal("value"));
          open(input)
              .forEachRow(
                  row -> {
                    var _ = row.findId("id");
                    var _ = row.findNumber("value");
                  });
        });
  }

  /** The input's first character says what the rest is to be read as. */
  static Target dates() {
    return new Target(
        Target.utf8(
            "d2026-03-04",
            "d20260304.0",
            "dWednesday, March 4th, 2026",
            "d13/03/26",
            "d4-Mar-26",
            "t2026-03-04T13:05:00Z",
            "t2026-10-25T02:30+01:00[Europe/Berlin]",
            "t20260304140500",
            "tMar 4, 2026 2:05:00.25 PM UTC",
            "t1772629500000",
            "t04.03.2026 14:05 -05",
            "c25:10:00",
            "c8:05 a.m."),
        List.of("T", "Z", "PM", "Feb", "+18:00", "Europe/Oslo", "[", "]", "E+09", "24:00", "th"),
        BadInputException.class,
        input -> {
          String text = new String(input, StandardCharsets.UTF_8);
          String cell = text.substring(Math.min(1, text.length())).replace("\"", "\"\"");
          open(("id,value\na,\"" + cell + "\"\n").getBytes(StandardCharsets.UTF_8))
              .forEachRow(
                  row -> {
                    if (text.startsWith("d")) {
                      var _ = row.getDate("value");
                    } else if (text.startsWith("c")) {
                      var _ = row.getTimeOfDay("value");
                    } else {
                      var _ = row.getTime("value", ZONE);
                      var _ = row.isTimeAmbiguous("value", ZONE);
                    }
                  });
        });
  }

  static Target icalendar(Path folder) {
    String event = "BEGIN:VCALENDAR\nBEGIN:VEVENT\n%s\nEND:VEVENT\nEND:VCALENDAR\n";
    return new Target(
        Target.utf8(
            event.formatted("DTSTART:20260519\nRRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=3SU;COUNT=4"),
            event.formatted(
                "DTSTART;TZID=\"UTC\":20260502T220000\nDURATION:P1DT2H\nEXDATE:20260510\n"
                    + "RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,SA;UNTIL=20260901T000000Z"),
            event.formatted(
                "UID:a\nSUMMARY:A\\, b\n c\nRECURRENCE-ID:20260503\nDTSTART:20260504\n"
                    + "DTEND:20260506\nRDATE:20261001T080000/P2D,20261101\nCATEGORIES:Holiday"),
            event.formatted("DTSTART:20980131\nRRULE:FREQ=MONTHLY;BYMONTHDAY=-1,15;BYSETPOS=1")),
        List.of(
            ";BYWEEKNO=53",
            ";BYYEARDAY=-366",
            ";BYMONTHDAY=31",
            ";BYMONTH=2",
            ";BYSETPOS=-1",
            ";BYDAY=-5FR",
            ";BYHOUR=3",
            ";INTERVAL=",
            ";WKST=SU",
            ";COUNT=",
            ";SKIP=FORWARD",
            "DAILY",
            "\nEXRULE:FREQ=DAILY;COUNT=9",
            "\nX-WR-TIMEZONE:Asia/Tokyo",
            "W",
            "L"),
        BadInputException.class,
        input -> {
          Files.write(folder.resolve("days.ics"), input);
          var _ = CalendarSources.read(List.of("days.ics"), folder, ZONE);
        });
  }

  static Target config(Path folder) {
    return new Target(
        Target.utf8(
            """
            // A comment
            { mode: "shadow", dataDirectory: "data", calendars: ["DE-BY"],
              feeds: [ { feedId: "a", gtfs: "gtfs.zip", routes: ["1"], tripUpdates: "file:tu.pb",
                vehiclePositions: { url: "https://example.org/a?b=c", frequency: "PT15S",
                  timeout: "10s", headers: { "X-Key": "k" } } } ],
              forecast: { withdrawAfter: "2m", stopRadiusMeters: 25.5 },
              history: { enabled: true, retention: "120d" }, retraining: { at: "03:30" } }
            """,
            """
            { "feeds": [ { "feedId": "a", "gtfs": "g" } ], "models": [ "edb", { "name": "edu", "hours": ["06:00-09:00"] } ],
              "follow": { "urls": ["http://localhost:8090"] }, "operator": { "token": "t" } }
            """),
        List.of("{", "}", "[", "]", "null", "true", "${", "${includeFile:", "P", "/*", "\\u0000"),
        BadInputException.class,
        input -> {
          Files.write(folder.resolve(ArrivalsConfig.FILE_NAME), input);
          var _ = ArrivalsConfig.load(folder);
        });
  }

  private static CsvFile open(byte[] input) {
    return CsvFile.find(
            new TextFile("input", () -> new ByteArrayInputStream(input)), COLUMNS, Map.of())
        .orElseThrow(() -> new BadInputException("the file is empty"))
        .require(COLUMNS);
  }
}
