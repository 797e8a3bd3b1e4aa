package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.chart.LabelMap;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.evaluation.Backtest;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

class BacktestReportTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();

  @TempDir private Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void reportHoldsThePrintedFiguresAndPlotsAndLoadsNothing() throws IOException {
    Path page = folder.resolve("new/page.html");

    assertThat(backtest("<b>${plots}.zip", page), is(0));

    String html = Files.readString(page);
    String printed =
        out.toString()
            .lines()
            .filter(line -> line.matches("under way +forecast .*"))
            .findFirst()
            .orElseThrow();
    assertThat(html, containsString(printed.replaceAll(" {2,}", "<td>")));
    assertThat(html, containsString("<p class=\"verdict better\">Better than carrying the delay"));
    assertThat(html, not(containsString("than the agency")));
    assertThat(html, containsString("(little data)</title>"));
    assertThat(html, containsString("online (usual times, corrected"));
    assertThat(html, containsString("<b>kalman</b>: usual travel times"));
    assertThat(html.split("<svg ", -1).length - 1, is(6));
    assertThat(html, containsString("&lt;b&gt;${plots}.zip"));
    for (String reference : List.of("src=", "href=", "url(", "<script", "NaN")) {
      assertThat(html, not(containsString(reference)));
    }
  }

  @Test
  void reportThatCannotBeWrittenIsRefusedBeforeTheReplay() {
    assertThat(backtest("gtfs.zip", folder), is(2));
    assertThat(err.toString(), containsString(folder + ": cannot be written"));
    assertThat(out.toString(), is(""));
  }

  @Test
  void periodWithNothingScoredSaysSoAndStillMapsTheDayTypes() throws IOException {
    Engine engine =
        new Engine(CITY.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
    Backtest backtest = new Backtest(engine, CITY.firstDate(), CITY.firstDate());
    Path page = folder.resolve("page.html");

    new BacktestReport(backtest, "", List.of(new LabelMap.Point("Easter Monday", "holiday", 0, 0)))
        .write(page);

    assertThat(Files.readString(page), containsString("No forecast for a trip under way"));
    assertThat(Files.readString(page), containsString(">Easter Monday</text>"));
  }

  private int backtest(String gtfsName, Path page) {
    Path gtfs = folder.resolve(gtfsName);
    Path history = folder.resolve("positions.csv");
    String day = CITY.firstDate().toString();
    CITY.writeGtfs(gtfs);
    CITY.writeVehicleLocations(history, CITY.firstDate(), CITY.firstDate());
    return ArrivalsCommand.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(
            "backtest",
            "--gtfs=" + gtfs,
            "--history=" + history,
            "--from=" + day,
            "--to=" + day,
            "--report=" + page);
  }
}
