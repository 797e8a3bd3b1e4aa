package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Maps;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.gtfs.GtfsLoader;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.plugin.hook.EmbeddedPlanner;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Stop;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/**
 * Real OTP on NeTEx and SIRI-ET, with no config of ours: three simulated days, a morning with a
 * late bus, and the commands on what that left in the folder. The tests run in order.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NetexPlannerTest {
  private static final SimulatedCity CITY = CityPlan.tiny().withHours(12, 15).build();
  private static final LocalDate THURSDAY = CITY.firstDate().plusDays(3);
  private static final String JOURNEY = "SIM:ServiceJourney:";
  private static final String QUAY = "SIM:Quay:";
  private static final String JUNCTION = "s3-3";
  private static final int STEP_SECONDS = 120;

  @TempDir static Path directory;
  private static FeedServer agency;
  private static DrivenClock clock;
  private static EmbeddedPlanner otp;
  private static PlannerClient client;
  private static volatile String news = "";
  private static TripRun feeder;
  private static TripRun onward;
  private static DrivenTrip lateFeeder;

  @BeforeAll
  static void start() throws Exception {
    feeder = run("r1-out-1310");
    long arrival = feeder.scheduledArrival(junctionOf(feeder));
    onward =
        CITY.timetable().listRuns(THURSDAY).stream()
            .filter(each -> each.trip().id().startsWith("r2-out"))
            .filter(each -> each.scheduledDeparture(junctionOf(each)) >= arrival + 180)
            .findFirst()
            .orElseThrow();
    String terminus = feeder.pattern().stops().getLast().id();
    String next = CITY.timetable().listLaterInBlock(run("r1-out-1200")).getFirst().trip().id();
    new NetexWriter(CITY.timetable())
        .write(
            directory.resolve("netex"),
            NetexWriter.interchange("Guaranteed", JUNCTION, "r1-out-1210", onward.trip().id())
                + NetexWriter.interchange("StaySeated", terminus, "r1-out-1200", next));
    Files.writeString(
        directory.resolve("build-config.json"),
        """
        { "transitServiceStart": "2025-01-01", "transitServiceEnd": "2026-01-01",
          "transitFeeds": [ { "type": "netex", "feedId": "SIM", "source": "netex",
            "sharedFilePattern": "_stops.xml", "sharedGroupFilePattern": "_(SIM)_shared_data.xml",
            "groupFilePattern": "(SIM)_.*\\\\.xml" } ] }
        """);
    clock = new DrivenClock(CITY.timetable().dayStart(CITY.firstDate()) + 11 * 3600);
    agency = new FeedServer();
    // OTP ignores a response that is over a month older than its own clock.
    String url =
        agency.serve(
            "et",
            () ->
                new String(SiriWriter.delivery(clock.seconds(), news), StandardCharsets.UTF_8)
                    .replaceFirst("<ResponseTimestamp>[^<]*", "<ResponseTimestamp>" + Instant.now())
                    .getBytes(StandardCharsets.UTF_8));
    Files.writeString(
        directory.resolve("router-config.json"),
        """
        { "timetableUpdates": { "purgeExpiredData": false },
          "updaters": [ { "type": "siri-et-updater", "feedId": "SIM", "url": "%s", "frequency": "PT1H" } ] }
        """
            .formatted(url));
    otp = EmbeddedPlanner.startOnClock(directory, clock);
    client = new PlannerClient(otp.url("/"));
    clock.awaitSleeping(1);
  }

  @AfterAll
  static void stop() {
    agency.close();
  }

  @Test
  @Order(1)
  void recordedCallsBecomeStopVisitsWithTheirVehicles() throws Exception {
    Map<String, String> truth = new TreeMap<>();
    for (LocalDate date : CITY.firstDate().datesUntil(THURSDAY).toList()) {
      List<DrivenTrip> trips = CITY.listDrivenTrips(date);
      long noon = CITY.timetable().dayStart(date) + 12 * 3600;
      for (long now = noon; now < noon + 4 * 3600; now += STEP_SECONDS) {
        StringBuilder changes = new StringBuilder();
        for (DrivenTrip trip : trips) {
          if (trip.signOn() < now && now < trip.signOff() + STEP_SECONDS) {
            changes.append(journey(trip, now));
          }
        }
        send(now, changes.toString());
      }
      for (DrivenTrip trip : trips) {
        for (int stop = 1; stop < trip.run().stopCount(); stop++) {
          truth.put(
              date
                  + JOURNEY
                  + trip.run().trip().id()
                  + QUAY
                  + trip.run().pattern().stops().get(stop).id(),
              trip.vehicleId() + " " + (long) trip.arrivals()[stop]);
        }
      }
    }
    Map<String, String> seen = new TreeMap<>();
    try (var history =
        HistoryStore.openReadOnly(directory.resolve("arrivals-data/SIM/history.db"))) {
      history.readVisits(
          0,
          Long.MAX_VALUE,
          visit -> {
            if (visit.approach() != null) {
              seen.put(
                  visit.journey().serviceDate() + visit.journey().tripId() + visit.stopId(),
                  visit.journey().vehicleId() + " " + (long) visit.arrival());
            }
          });
    }
    assertThat(truth.size(), greaterThan(1000));
    assertThat(Maps.difference(truth, seen).toString(), is("equal"));
  }

  @Test
  @Order(2)
  void aLateFeederGetsAWarningInTransmodel() throws Exception {
    long slack =
        onward.scheduledDeparture(junctionOf(onward)) - feeder.scheduledArrival(junctionOf(feeder));
    lateFeeder = SiriWriter.late(feeder, "bus-7", (int) slack - 30);
    long now = (long) lateFeeder.departures()[0] + 10;
    String moved = QUAY + feeder.pattern().stops().getLast().id();
    send(
        now,
        journey(lateFeeder, now).replace(moved, moved + "-b")
            + journey(SiriWriter.late(onward, "bus-8", 0), now));
    JsonNode plan =
        RiderApp.data(
            client.transmodel(
                """
                    { trip(from: { place: "SIM:%s" }, to: { place: "SIM:%s" }, dateTime: "%s", searchWindow: 15, transferSlack: 0) { routingErrors { code } tripPatterns { legs { serviceJourney { id } transferRisk { level basis }
                                              situations { summary { value } } } } } }
                    """
                    .formatted(
                        QUAY + feeder.pattern().stops().get(1).id(),
                        QUAY + onward.pattern().stops().getLast().id(),
                        Instant.ofEpochSecond(now))));
    JsonNode legs = plan.at("/trip/tripPatterns/0/legs");
    assertThat(
        plan.toString(),
        legs.at("/1/serviceJourney/id").asText(),
        is("SIM:" + JOURNEY + onward.trip().id()));
    assertThat(plan.toString(), legs.at("/1/transferRisk/basis").asText(), is("LIVE"));
    assertThat(
        plan.toString(),
        legs.at("/1/situations/0/summary/0/value").asText(),
        containsString("ransfer at"));
  }

  @Test
  @Order(3)
  void ourTimesLeaveActualTimesFlagsOccupancyAndPlatformsAlone() {
    JsonNode calls = listFeedersCalls();
    JsonNode last = calls.get(calls.size() - 1);
    assertThat(seconds(calls.at("/0/actualDepartureTime")), is((long) lateFeeder.departures()[0]));
    assertThat(calls.at("/1/actualArrivalTime").isNull(), is(true));
    assertThat(last.get("predictionInaccurate").asBoolean(), is(true));
    assertThat(last.get("occupancyStatus").asText(), is("standingRoomOnly"));
    assertThat(last.at("/quay/id").asText(), endsWith("-b"));
    assertThat(
        "the time is ours",
        seconds(last.get("expectedArrivalTime")),
        not((long) lateFeeder.arrivals()[calls.size() - 1]));
  }

  @Test
  @Order(4)
  void aLiftedCancellationGoesWithoutWaitingForOurNextCycle() throws Exception {
    String running = journey(lateFeeder, clock.seconds() + 1);
    send(
        clock.seconds() + 1,
        running.replace("<Monitored>", "<Cancellation>true</Cancellation><Monitored>"));
    assertThat(listFeedersCalls().at("/2/cancellation").asBoolean(), is(true));
    news = running;
    otp.pollUpdaters();
    otp.awaitPublished();
    assertThat(listFeedersCalls().at("/2/cancellation").asBoolean(), is(false));
  }

  @Test
  @Order(5)
  void theSavedTimetableHasTheInterchanges() {
    Timetable saved = GtfsLoader.load(directory.resolve("arrivals-data/SIM/timetable.zip"));
    assertThat(saved.listTrips().size(), is(CITY.timetable().listTrips().size()));
    assertThat(
        saved.listTransferRules().stream()
            .map(rule -> rule.fromTripId() + " " + rule.type())
            .sorted()
            .toList(),
        contains(JOURNEY + "r1-out-1200 4", JOURNEY + "r1-out-1210 1"));
    TripRun seated = saved.run(saved.findTrip(JOURNEY + "r1-out-1200").orElseThrow(), THURSDAY);
    assertThat(saved.listLaterInBlock(seated).size(), is(1));
  }

  @Test
  @Order(6)
  void theCommandsWorkFromTheFolderAlone() {
    Path bundle = directory.resolve("bundle");
    LocalDate wednesday = THURSDAY.minusDays(1);
    arrivals(
        "train",
        "--out=" + bundle,
        "--until=" + wednesday,
        "--models-only=edu",
        "--set=edu.steps=20");
    assertThat(Bundle.readManifest(bundle).listModelNames(), contains("edu"));
    assertThat(
        arrivals("backtest", "--from=" + wednesday, "--to=" + wednesday), containsString("carry"));
    assertThat(
        arrivals("export", "--out=" + directory.resolve("export")), containsString("stop visits"));
    assertThat(arrivals("doctor"), containsString("siri-et-updater"));
  }

  /** The output of a command that is given the planner's folder. */
  private static String arrivals(String command, String... options) {
    StringWriter out = new StringWriter();
    int exit =
        ArrivalsCommand.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(out, true))
            .execute(
                Stream.concat(Stream.of(command, directory.toString()), Stream.of(options))
                    .toArray(String[]::new));
    // The city's timetable is in the past, which is all that doctor may find wrong.
    String faults =
        out.toString()
            .lines()
            .filter(line -> line.contains("FAIL") && !line.contains("but today is"))
            .collect(Collectors.joining());
    assertThat(out.toString(), command.equals("doctor") ? faults.length() : exit, is(0));
    return out.toString();
  }

  private static JsonNode listFeedersCalls() {
    return RiderApp.data(
            client.transmodel(
                """
                { serviceJourney(id: "SIM:%s") { estimatedCalls(date: "%s") { quay { id } cancellation
                    actualArrivalTime actualDepartureTime expectedArrivalTime predictionInaccurate occupancyStatus } } }
                """
                    .formatted(JOURNEY + feeder.trip().id(), THURSDAY)))
        .at("/serviceJourney/estimatedCalls");
  }

  private static void send(long now, String journeys) throws InterruptedException {
    clock.set(now);
    news = journeys;
    otp.pollUpdaters();
    otp.awaitPublished();
    clock.runCycle(1);
    otp.awaitPublished();
  }

  /** The junction is named by its scheduled stop point, which OTP also accepts. */
  private static String journey(DrivenTrip trip, long now) {
    return SiriWriter.journey(
        trip,
        now,
        JOURNEY::concat,
        stop -> (stop.equals(JUNCTION) ? "SIM:ScheduledStopPoint:" : QUAY) + stop);
  }

  private static TripRun run(String tripId) {
    return CITY.timetable().run(CITY.timetable().findTrip(tripId).orElseThrow(), THURSDAY);
  }

  private static int junctionOf(TripRun run) {
    return run.pattern().stops().stream().map(Stop::id).toList().indexOf(JUNCTION);
  }

  private static long seconds(JsonNode time) {
    return OffsetDateTime.parse(time.asText()).toEpochSecond();
  }
}
