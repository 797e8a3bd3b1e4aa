package org.otparrivals.plugin.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.config.HoldingConfig;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.journey.TransferWalks;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TransferRule;
import org.otparrivals.timetable.TripRun;
import org.otparrivals.transfer.DepartureAdvice;
import org.otparrivals.transfer.HoldingAdvice;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.WatchedConnections;
import org.slf4j.LoggerFactory;

/** Holding advice for the control room. */
@Path("/arrivals/{feedId}/connections")
@OperatorRoute
public final class ConnectionsResource {
  private record Answer(Forecast forecast, ObjectNode json) {}

  private final Feeds feeds;
  private final ArrivalsConfig config;
  private final TransferWalks walks;
  private final Map<String, Answer> answers = new ConcurrentHashMap<>();

  @Inject
  ConnectionsResource(Feeds feeds, ArrivalsConfig config, TransferWalks walks) {
    this.feeds = feeds;
    this.config = config;
    this.walks = walks;
    feeds.list().forEach(this::reportUnknownIds);
  }

  @GET
  public Response get(@PathParam("feedId") String feedId) {
    return Replies.forFeed(feeds, feedId, source -> Replies.json(answer(source).json()));
  }

  /** Worked out once for a forecast, however many screens ask. */
  private Answer answer(ForecastSource source) {
    Forecast forecast = source.forecast();
    return answers.compute(
        source.feedId(),
        (_, last) ->
            last != null && last.forecast().equals(forecast)
                ? last
                : new Answer(forecast, advise(source, forecast)));
  }

  private ObjectNode advise(ForecastSource source, Forecast forecast) {
    HoldingConfig holding = config.holding();
    Timetable timetable = source.timetable();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("issuedAt", format(forecast.issuedAt(), timetable))
        .put("targetProbability", holding.targetProbability())
        .put("maxHoldSeconds", holding.maxHold().toSeconds());
    ArrayNode departures = json.putArray("departures");
    ArrayNode connections = json.putArray("connections");
    List<TransferRule> listed =
        listConfigured(source).stream().map(FeedConfig.Connection::toRule).toList();
    var watched = new WatchedConnections(timetable, listed, walks.measuredIn(source.feedId()));
    for (WatchedConnections.Departure departure : watched.listDepartures(forecast)) {
      DepartureAdvice advice = departure.advise(holding.targetProbability(), holding.maxHold());
      WatchedConnections.Call call = departure.call();
      ObjectNode shared = json.objectNode();
      describe(shared.putObject("connection"), call)
          .put("departure", format(call.trip().departure(call.index()).median(), timetable));
      shared
          .put("advice", advice.holdSeconds() > 0 ? "HOLD" : "GO")
          .put("holdSeconds", advice.holdSeconds());
      ArrayNode feeders = departures.addObject().<ObjectNode>setAll(shared).putArray("feeders");
      for (int i = 0; i < advice.feeders().size(); i++) {
        ObjectNode feeder = feeders.addObject();
        describe(feeder, departure.connections().get(i), advice.feeders().get(i), timetable);
        connections.addObject().<ObjectNode>setAll(feeder).setAll(shared);
      }
    }
    return json;
  }

  private static void describe(
      ObjectNode json,
      WatchedConnections.Connection connection,
      HoldingAdvice need,
      Timetable timetable) {
    TransferOdds odds = connection.odds();
    describe(json.putObject("feeder"), connection.feeder())
        .put("arrival", format(odds.feederArrival().median(), timetable));
    json.put("walkSeconds", Math.round(connection.walk().typicalSeconds()))
        .put("slackSeconds", Math.round(odds.slackSeconds()))
        .put("probability", Math.round(1000 * need.probability()) / 1000.0)
        .put("neededSeconds", need.holdSeconds())
        .put("lost", need.decision() == HoldingAdvice.Decision.GO_WITHOUT);
  }

  private static ObjectNode describe(ObjectNode json, WatchedConnections.Call call) {
    TripRun run = call.trip().run();
    TripForecast.Vehicle vehicle = call.trip().vehicle();
    return json.put("routeId", run.pattern().route().id())
        .put("routeName", run.pattern().route().name())
        .put("tripId", run.trip().id())
        .put("serviceDate", run.serviceDate().toString())
        .put("vehicleId", vehicle == null ? null : vehicle.id())
        .put("stopId", call.stop().id())
        .put("stopName", call.stop().name());
  }

  private List<FeedConfig.Connection> listConfigured(ForecastSource source) {
    return config.findFeed(source.feedId()).map(FeedConfig::connections).orElse(List.of());
  }

  /** A misspelt id would otherwise look like a connection that is never at risk. */
  private void reportUnknownIds(ForecastSource source) {
    for (FeedConfig.Connection connection : listConfigured(source)) {
      reportIfUnknown(source, connection.fromRoute(), connection.fromStop());
      reportIfUnknown(source, connection.toRoute(), connection.toStop());
    }
  }

  private static void reportIfUnknown(
      ForecastSource source, @Nullable String routeId, String stopId) {
    if (source.timetable().listPatterns().stream()
        .filter(pattern -> routeId == null || routeId.equals(pattern.route().id()))
        .flatMap(pattern -> pattern.stops().stream())
        .noneMatch(stop -> stop.id().equals(stopId))) {
      LoggerFactory.getLogger(ConnectionsResource.class)
          .error(
              "{}, connections of feed {}: no trip{} calls at stop {}",
              ArrivalsConfig.FILE_NAME,
              source.feedId(),
              routeId == null ? "" : " of route " + routeId,
              stopId);
    }
  }

  private static String format(double time, Timetable timetable) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        Instant.ofEpochSecond(Math.round(time)).atZone(timetable.zone()));
  }
}
