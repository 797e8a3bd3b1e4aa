package org.otparrivals.input;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFileTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final String CLEAN = "stop_id,value\nGärten,1.5\nB,-20\n";
  private static final String READ = "Gärten=1.5 B=-20.0";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void byteOrderMarkIsFollowed(String charset) throws IOException {
    assertThat(read(("\uFEFF" + CLEAN).getBytes(Charset.forName(charset))), is(READ));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
  void encodingWithoutAMarkIsRecognised(String charset) throws IOException {
    assertThat(read(CLEAN.getBytes(Charset.forName(charset))), is(READ));
  }

  @Test
  void lettersThatStraddleBuffersStayWhole() throws IOException {
    String text = "aé€".repeat(20_000);
    assertThat(TextFile.read(write(text)), is(text));
  }

  @Test
  void gzipIsKnownByContentAndACutOffOneIsRefused() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
    }
    assertThat(read(packed.toByteArray()), is(READ));
    byte[] cut = Arrays.copyOf(packed.toByteArray(), packed.size() - 12);
    assertThat(
        assertThrows(BadInputException.class, () -> read(cut)).getMessage(),
        containsString("cut off"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stop_id;value\r\nGärten;1,5\r\nB;-20\r\n",
        "stop_id,value,note\nGärten,1.5,\"1, 2, 3\n4, 5, \"\"6\"\"\"\nB,-20,\"a,b,c\r\nd,e,f\"",
        "sep=;\nstop_id;value\nGärten;1,5\nB;-20",
        "stop_id\tvalue\rGärten\t1.5\rB\t\u221220\r",
        "Stop ID , VALUE\n Gärten\u00a0, \"1,5\"\n\"B\", -2e1\n",
        "Export, March 2026\n\nstop_id,value\nGärten,1.5\n,\n \nB,-20,,\n# end\n",
        "value,note,stop_id\n1.5,\"two\nlines\",Gärten\nvalue,note,stop_id\n-20,a;b,B\n"
      })
  void layoutOfAnotherProgramGivesTheSameRows(String text) throws IOException {
    assertThat(read(text.getBytes(StandardCharsets.UTF_8)), is(READ));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "title\n", "stop_id,value\n"})
  void rowBeyondTheLimitIsRefusedOnAnyLine(String before) {
    byte[] bytes = (before + "x".repeat(5 << 20)).getBytes(StandardCharsets.UTF_8);
    assertThat(
        assertThrows(BadInputException.class, () -> read(bytes)).getMessage(),
        containsString(before.startsWith("title") ? "no column" : "4 million characters"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1 | '=1+1",
        "@SUM(A1) | '@SUM(A1)",
        "+49 | '+49",
        "-2+3 | '-2+3",
        "'=x | ''=x",
        "NA | 'NA",
        "-79.5 | -79.5",
        "'s-Hertogenbosch | 's-Hertogenbosch"
      })
  void textIsWrittenSoThatItIsNoFormulaAndReadsBack(String text, String cell) throws IOException {
    Path file = folder.resolve("out.csv");
    try (CsvOutput output = new CsvOutput(file, List.of("id", "other"))) {
      output.write(List.of(text, "x"));
      output.finish();
    }
    assertThat(Files.readAllLines(file).getLast(), is(cell + ",x"));
    List<String> read = new ArrayList<>();
    CsvFile.read(file, List.of("id"), row -> read.add(row.getText("id")));
    assertThat(read, contains(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.00012E+15", "4,00012E+15", "4E+15", "4.000123456e+15", "1.2E11"})
  void idThatASpreadsheetShortenedIsRefused(String id) {
    var refusal =
        assertThrows(BadInputException.class, () -> first(id, "x", row -> row.findId("value")));
    assertThat(refusal.getMessage(), containsString("line 2: value has lost digits"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"4000123456000001", "4E15", "04e12345", "1.25"})
  void idThatOnlyResemblesANumberIsKept(String id) throws IOException {
    assertThat(first(id, "x", row -> row.findId("value")), is(id));
  }

  @Test
  void headerIsFoundWithoutKnowingItsNames() throws IOException {
    assertThat(
        CsvFile.readHeader(write("Link times;\n\nA;B\n1,5;2,5\n3,5;4,5\n")), contains("a", "b"));
  }

  @Test
  void aliasStandsInOnlyForAMissingColumn() throws IOException {
    List<String> values = new ArrayList<>();
    for (String text : List.of("lat\n1\n", "lat,latitude\n2,3\n")) {
      CsvFile.read(
          write(text),
          List.of("latitude"),
          Map.of("lat", "latitude"),
          row -> values.add(row.getText("latitude")));
    }
    assertThat(values, contains("1", "3"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stop_id,amount/A,1 | header: no column value; it has stop_id, amount",
        "stop_id,value,value/A,1,2 | two columns are named value",
        "stop_id,value/A,1,5 | line 2: 3 values under 2 columns",
        "stop_id,value/\"A,1/B,2/ | line 2: a quote is not closed",
        "stop_id,value,note/A,1,\"x/B,2,\"y\"/ | line 2: a quote is not closed",
        "stop_id,value/\"A,1/\"B,2/ | line 2: a quote is not closed",
        "stop_id,value/A,1/B,Infinity | line 3: value 'Infinity' is not a number",
        "stop_id,value/A,\"1,234\" | line 2: value '1,234' may have a decimal mark or a thousands mark",
        "stop_id;value/A;1.234 | may have a decimal mark or a thousands mark",
        "/ / | the file is empty"
      })
  void faultIsNamedWithItsPlace(String lines, String message) {
    byte[] bytes = lines.replace('/', '\n').getBytes(StandardCharsets.UTF_8);
    assertThat(
        assertThrows(BadInputException.class, () -> read(bytes)).getMessage(),
        containsString(message));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.234 | 0,5 | 1234",
        "1.234 | 0.5 | 1.234",
        "1,234 | 0.5 | 1234",
        "1,234 | 7 | 1.234",
        "1.234.567,5 | 7 | 1234567.5",
        "1 234,5 | 7 | 1234.5",
        "-79.4045639 | 7 | -79.4045639"
      })
  void numberIsReadAsTheRestOfItsFileIsWritten(String value, String other, double meant)
      throws IOException {
    assertThat(first(value, other, row -> row.getNumber("value")), is(meant));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2026-03-04 | x",
        "20260304 | x",
        "20260304.0 | x",
        "2026/3/4 | x",
        "04.03.2026 | x",
        "4-Mar-26 | x",
        "Wednesday, March 4, 2026 | x",
        "2026-03-04 00:00:00 | x",
        "04/03/2026 | 13/03/2026",
        "3/4/26 | 3/13/26 8:00"
      })
  void dateIsReadInAnyClearSpelling(String value, String other) throws IOException {
    assertThat(first(value, other, row -> row.getDate("value")), is(LocalDate.of(2026, 3, 4)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-04T13:05:00Z",
        "2026-03-04T13:05:00.250Z",
        "2026-03-04 14:05:00.000",
        "2026-03-04 08:05:00-05",
        "2026-03-04T14:05:00+0100",
        "2026-03-04 13:05:00 UTC",
        "2026-03-04T14:05+01:00[Europe/Berlin]",
        "04.03.2026 14:05",
        "Mar 4, 2026 2:05 PM",
        "20260304140500",
        "1772629500",
        "1772629500.0",
        "1772629500000"
      })
  void timeIsReadInAnyClearSpelling(String value) throws IOException {
    assertThat(first(value, "x", row -> row.getTime("value", BERLIN)), is(1772629500L));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "03/04/2026 08:00 | may have the day or the month first",
        "2026-02-30T08:00:00Z | is no date or time that exists",
        "2026-03-04 08:00 CST | has an unclear time zone",
        "1.77263E+09 | has lost digits",
        "46085.5 | is not a date with a time",
        "08:00:00 | is not a date with a time"
      })
  void unclearTimeIsRefused(String value, String message) {
    var refusal =
        assertThrows(
            BadInputException.class, () -> first(value, "x", row -> row.getTime("value", BERLIN)));
    assertThat(refusal.getMessage(), containsString("line 2: value '" + value + "' " + message));
  }

  @ParameterizedTest
  @CsvSource({"2026-10-25 02:30, true", "2026-10-25 02:30+01:00, false", "2026-10-25 03:30, false"})
  void onlyALocalTimeInTheRepeatedHourIsAmbiguous(String value, boolean ambiguous)
      throws IOException {
    assertThat(first(value, "x", row -> row.isTimeAmbiguous("value", BERLIN)), is(ambiguous));
  }

  @Test
  void endlessDigitsAreRefusedUnparsedAndDoNotHoldUpOtherValues() throws IOException {
    String digits = "05".repeat(500_000) + "x";
    var refusal =
        assertThrows(
            BadInputException.class, () -> first(digits, "x", row -> row.getNumber("value")));
    assertThat(refusal.getMessage(), containsString("is too long for a number"));
    assertThat(first("1,234", digits, row -> row.getNumber("value")), is(1.234));
  }

  private <T> T first(String value, String other, Function<CsvRow, T> reader) throws IOException {
    List<T> values = new ArrayList<>();
    CsvFile.read(
        write("row;value\nfirst;" + value + "\nother;" + other + "\n"),
        List.of("value"),
        row -> {
          if (values.isEmpty()) {
            values.add(reader.apply(row));
          }
        });
    return values.getFirst();
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text);
  }

  private String read(byte[] bytes) throws IOException {
    List<String> rows = new ArrayList<>();
    CsvFile.read(
        Files.write(folder.resolve("table.csv"), bytes),
        List.of("stop_id", "value"),
        row -> rows.add(row.getText("stop_id") + "=" + row.getNumber("value")));
    return String.join(" ", rows);
  }
}
