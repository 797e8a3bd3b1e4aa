package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/**
 * In this city holidays are the slowest days, and only the day vectors can know it: the planner has
 * no history, and its averages take a holiday for a Sunday, the quickest day.
 */
class HolidayPlanningTest {
  /** The first of its block, so that no wait for a late vehicle is part of its times. */
  private static final String TRIP = "r1-out-0600";

  private static final LocalDate LAST_TRAINED = LocalDate.of(2026, 4, 30);
  private static final LocalDate THURSDAY = LocalDate.of(2026, 5, 7);
  private static final LocalDate SUNDAY = LocalDate.of(2026, 5, 10);
  private static final LocalDate ASCENSION = LocalDate.of(2026, 5, 14);
  private static final DayTypes DENMARK =
      new ServiceCalendar(new CalendarSources(List.of("DK"), List.of()));
  private static final SimulatedCity CITY =
      CityPlan.tiny()
          .withDates(LocalDate.of(2026, 3, 23), ASCENSION)
          .withLinkScale((_, date, _) -> DENMARK.of(date).kind().equals(DayType.HOLIDAY) ? 2.2 : 1)
          .build();

  @TempDir Path directory;

  @Test
  void sameTripIsPredictedSlowerOnAHolidayThatTrainingNeverSaw() throws IOException {
    train();
    WireMockServer feed =
        new WireMockServer(WireMockConfiguration.options().dynamicPort().bindAddress("127.0.0.1"));
    feed.start();
    OtpProcess.writeBuildConfig(directory, "city", "gtfs.zip");
    Files.writeString(
        directory.resolve("arrivals-config.json"),
        """
        { "feeds": [ { "feedId": "city", "gtfs": "gtfs.zip", "bundle": "bundle",
                       "vehiclePositions": { "url": "http://127.0.0.1:%d/positions" } } ],
          "forecast": { "blend": "calendar", "publishUntracked": true },
          "retraining": { "enabled": false } }
        """
            .formatted(feed.port()));
    moveTo(THURSDAY, feed);
    try (OtpProcess otp =
        OtpProcess.start(directory, SteppedClock.flags(directory.resolve("clock")))) {
      PlannerClient.await(
          () -> otp.getJson("/otp/arrivals/status").at("/feeds/0/models").findValuesAsText("name"),
          hasItem("calendar"));
      double thursday = predictedSeconds(otp, THURSDAY, feed);
      double sunday = predictedSeconds(otp, SUNDAY, feed);
      double ascension = predictedSeconds(otp, ASCENSION, feed);

      assertThat(sunday, lessThan(thursday));
      assertThat(ascension, greaterThan(1.15 * thursday));
    } finally {
      feed.stop();
    }
  }

  /** The config names no calendar, so the planner knows Ascension Day from the bundle alone. */
  private void train() {
    CITY.writeGtfs(directory.resolve("gtfs.zip"));
    CITY.writeStopVisits(directory.resolve("visits.csv"), CITY.firstDate(), LAST_TRAINED);
    int status =
        ArrivalsCommand.commandLine()
            .execute(
                "train",
                "--gtfs=" + directory.resolve("gtfs.zip"),
                "--history=" + directory.resolve("visits.csv"),
                "--calendar=DK",
                "--models-only=calendar",
                "--out=" + directory.resolve("bundle"));
    assertThat(status, is(0));
  }

  private void moveTo(LocalDate date, WireMockServer feed) throws IOException {
    long time = CITY.timetable().dayStart(date) + 5 * 3600 + 30 * 60;

    feed.stubFor(
        WireMock.get("/positions").willReturn(WireMock.ok().withBody(CITY.vehiclePositions(time))));
    SteppedClock.set(directory.resolve("clock"), time);
  }

  /** From the first stop to the last, as OTP's own API gives it half an hour before the start. */
  private double predictedSeconds(OtpProcess otp, LocalDate date, WireMockServer feed)
      throws IOException {
    moveTo(date, feed);
    String query =
        "{ trip(id: \"city:%s\") { stoptimesForDate(serviceDate: \"%s\") { realtime realtimeArrival realtimeDeparture } } }"
            .formatted(TRIP, date.format(DateTimeFormatter.BASIC_ISO_DATE));
    Callable<JsonNode> calls = () -> RiderApp.data(otp.graphql(query)).at("/trip/stoptimesForDate");
    JsonNode times =
        PlannerClient.await(
            calls, org.hamcrest.Matchers.hasToString(containsString("\"realtime\":true")));
    return times.get(times.size() - 1).get("realtimeArrival").asDouble()
        - times.get(0).get("realtimeDeparture").asDouble();
  }
}
