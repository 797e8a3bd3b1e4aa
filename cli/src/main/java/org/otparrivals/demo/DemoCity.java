package org.otparrivals.demo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.otparrivals.bundle.Surroundings;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Stop;

/** The demo's simulated city, with a past that ends now, written out as an agency would have it. */
public final class DemoCity {
  public static final String FEED_ID = "simulated";

  /** Less than the default, since forecasting trips to come is most of what training costs. */
  private static final Duration AHEAD = Duration.ofMinutes(30);

  private static final int PAST_DAYS = 10;
  private static final int FUTURE_DAYS = 365;
  private static final int RECORDED_REPORT_SECONDS = 3 * 3600;

  /**
   * At this headway some routes meet with seconds to spare, so there is always a risky transfer.
   */
  private static final int HEADWAY_SECONDS = 540;

  /** A made-up rare day, on which every link takes so many times as long. */
  private record RareDay(int daysAgo, String label, String kind, double factor) {}

  private static final List<RareDay> RARE_DAYS =
      List.of(
          new RareDay(9, "Founders' Day", DayType.HOLIDAY, 0.8),
          new RareDay(6, "Harbour festival", "event", 1.25),
          new RareDay(4, "Cup final", "event", 1.15));

  /** Where riders can change from one pattern to another. */
  record Crossing(Pattern from, Pattern to, Stop stop) {}

  private final LocalDate today;
  private final SimulatedCity city;

  public DemoCity(ZonedDateTime start) {
    ZoneId zone = steadyZone(start);
    LocalDate date = LocalDate.ofInstant(start.toInstant(), zone);
    today = date;
    Map<LocalDate, Double> factors =
        RARE_DAYS.stream()
            .collect(Collectors.toMap(day -> date.minusDays(day.daysAgo), RareDay::factor));
    city =
        CityPlan.small()
            .withZone(zone)
            .withHours(0, 24)
            .withHeadway(HEADWAY_SECONDS)
            .withDates(date.minusDays(PAST_DAYS), date.plusDays(FUTURE_DAYS))
            .withReporting(30, 6)
            .withLinkScale((_, day, _) -> factors.getOrDefault(day, 1.0))
            .build();
  }

  public SimulatedCity city() {
    return city;
  }

  /** Writes OTP's files and our config, and returns the config. */
  public ArrivalsConfig write(Path folder, URI positions) throws IOException {
    city.writeGtfs(folder.resolve("gtfs.zip"));
    Files.writeString(
        folder.resolve("build-config.json"),
        "{ \"transitFeeds\": [ { \"type\": \"gtfs\", \"feedId\": \""
            + FEED_ID
            + "\", \"source\": \"gtfs.zip\" } ] }\n");
    // With OTP's two minutes of slack, few transfers in so small a city would be worth a warning.
    Files.writeString(
        folder.resolve("router-config.json"),
        "{ \"routingDefaults\": { \"transferSlack\": \"PT0S\" } }\n");
    Files.writeString(
        folder.resolve("calendar.csv"),
        RARE_DAYS.stream()
            .map(this::calendarRow)
            .collect(Collectors.joining("", "start_date,end_date,label,kind\n", "")));
    Files.writeString(
        folder.resolve(ArrivalsConfig.FILE_NAME), config(positions).toPrettyString() + "\n");
    return ArrivalsConfig.load(folder);
  }

  /** The positions up to last midnight. */
  public TrainingData trainingData(Path folder, ArrivalsConfig config) {
    CalendarSources calendar =
        CalendarSources.read(config.calendars(), folder, city.timetable().zone());
    EngineSettings usual = EngineSettings.DEFAULT;
    return new TrainingData(
        city.timetable(),
        city.positions(city.firstDate(), today.minusDays(1)),
        today.minusDays(1),
        new Surroundings(calendar, DayVectors.NONE, TrafficSignals.NONE),
        new EngineSettings(
            usual.tracker(), usual.blend(), (int) AHEAD.toSeconds(), usual.scoringSeconds(), null),
        List.of("the simulated city"),
        new DropCounts());
  }

  List<Crossing> listCrossings() {
    List<Crossing> crossings = new ArrayList<>();
    for (Pattern from : city.timetable().listPatterns()) {
      for (Pattern to : city.timetable().listPatterns()) {
        if (!from.route().equals(to.route())) {
          from.stops().stream()
              .filter(to.stops()::contains)
              .forEach(stop -> crossings.add(new Crossing(from, to, stop)));
        }
      }
    }
    return crossings;
  }

  private ObjectNode config(URI positions) {
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    ObjectNode feed = config.putArray("feeds").addObject();
    feed.put("feedId", FEED_ID).put("gtfs", "gtfs.zip").put("bundle", "demo-bundle");
    feed.putObject("vehiclePositions").put("url", positions.toString()).put("frequency", "PT5S");
    ArrayNode connections = feed.putArray("connections");
    listCrossings().stream()
        .map(
            crossing ->
                config
                    .objectNode()
                    .put("fromRoute", crossing.from.route().id())
                    .put("fromStop", crossing.stop.id())
                    .put("toRoute", crossing.to.route().id())
                    .put("toStop", crossing.stop.id()))
        .distinct()
        .forEach(connections::add);
    config.putArray("calendars").add("calendar.csv");
    config.putObject("forecast").put("ahead", AHEAD.toString());
    config.putObject("retraining").put("enabled", false);
    return config;
  }

  /** Writes the history that a server would hold if it had been running up to a moment. */
  public void recordHistory(ArrivalsConfig config, Instant until) {
    long now = until.getEpochSecond();
    List<Observation> reports = new ArrayList<>();
    for (long time = now - RECORDED_REPORT_SECONDS; time <= now; time += 15) {
      reports.addAll(city.listPositions(time));
    }
    try (HistoryStore history = HistoryStore.open(config.historyFile(config.feeds().getFirst()))) {
      for (LocalDate date = city.firstDate(); !date.isAfter(today); date = date.plusDays(1)) {
        history.record(
            List.of(),
            city.listDrivenTrips(date).stream()
                .flatMap(trip -> trip.listVisits().stream())
                .filter(visit -> visit.time() <= now)
                .sorted(Comparator.comparingLong(StopVisit::time))
                .toList());
      }
      history.record(reports, List.of());
    }
  }

  private String calendarRow(RareDay day) {
    String date = today.minusDays(day.daysAgo).toString();
    return String.join(",", date, date, day.label, day.kind) + "\n";
  }

  /**
   * The user's zone, unless a change of the clocks would leave the city without buses for an hour.
   */
  private static ZoneId steadyZone(ZonedDateTime start) {
    ZoneOffsetTransition change =
        start.getZone().getRules().nextTransition(start.minusDays(1).toInstant());
    boolean steady = change == null || change.getInstant().isAfter(start.plusDays(1).toInstant());
    return steady && ZoneId.getAvailableZoneIds().contains(start.getZone().getId())
        ? start.getZone()
        : ZoneId.of("UTC");
  }
}
