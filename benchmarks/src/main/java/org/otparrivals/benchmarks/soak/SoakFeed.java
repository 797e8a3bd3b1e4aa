package org.otparrivals.benchmarks.soak;

import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.HistoryStore;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TrackerSettings;

/**
 * Serves the city's positions, and tracks what it has served, to know what the history must hold.
 */
final class SoakFeed implements AutoCloseable {
  /** What the server does instead of its job. */
  enum Fault {
    DOWN,
    UNAUTHORIZED,
    RATE_LIMITED,
    HTML,
    EMPTY,
    CUT_OFF,
    FROZEN,
    SILENT
  }

  /**
   * A day's visits by our own tracking, and how many of them or of earlier days' the history lacks.
   */
  record Audit(int visits, int lost) {}

  private static final int FLOOD_VEHICLES = 40_000;

  private final SimulatedCity city;
  private final HttpServer server;
  private final Set<String> expected = new HashSet<>();
  private final Tracker tracker;
  private final Map<LocalDate, Long> storedByDate = new HashMap<>();
  private SoakClock clock = new SoakClock(0);
  private boolean flooding;
  private @Nullable Fault fault;
  private byte[] lastBody = {};

  SoakFeed(SimulatedCity city) throws IOException {
    this.city = city;
    tracker =
        new Tracker(
            city.timetable(),
            TrackerSettings.DEFAULT,
            new DropCounts(),
            visit -> expected.add(keyOf(visit)));
    // Otherwise each answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::handle);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/positions";
  }

  synchronized void follow(SoakClock time) {
    clock = time;
  }

  synchronized AutoCloseable breakWith(Fault kind) {
    fault = kind;
    return this::mend;
  }

  /** Adds made-up vehicles to each message, all on the trip of a real one. */
  synchronized AutoCloseable flood() {
    flooding = true;
    return this::mend;
  }

  synchronized Audit audit(Path historyFile, LocalDate date) {
    int visits = expected.size();
    long vanished = 0;
    try (HistoryStore history = HistoryStore.openReadOnly(historyFile)) {
      history.readVisits(
          city.timetable().dayStart(date), Long.MAX_VALUE, visit -> expected.remove(keyOf(visit)));
      storedByDate.put(date, countStored(history, date));
      storedByDate.keySet().removeIf(day -> day.isBefore(date.minusDays(SoakBench.RETENTION_DAYS)));
      for (Map.Entry<LocalDate, Long> day : storedByDate.entrySet()) {
        vanished += Math.max(0, day.getValue() - countStored(history, day.getKey()));
      }
    }
    Audit audit = new Audit(visits, expected.size() + (int) vanished);
    expected.clear();
    tracker.forgetOld(clock.seconds());
    return audit;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private synchronized void mend() {
    fault = null;
    flooding = false;
  }

  private synchronized void handle(HttpExchange request) throws IOException {
    if (fault == null) {
      lastBody = city.vehiclePositions(clock.trueSeconds());
      lastBody = flooding ? withMadeUpVehicles(lastBody) : lastBody;
      new FeedDecoder(new DropCounts())
          .decode(lastBody, clock.seconds())
          .observations()
          .forEach(tracker::observe);
      reply(request, 200, lastBody);
      return;
    }
    switch (fault) {
      case DOWN -> reply(request, 503, new byte[0]);
      case UNAUTHORIZED -> reply(request, 401, new byte[0]);
      case RATE_LIMITED -> {
        request.getResponseHeaders().set("Retry-After", "300");
        reply(request, 429, new byte[0]);
      }
      case HTML -> reply(request, 200, "<html>Back soon</html>".getBytes(StandardCharsets.UTF_8));
      case EMPTY -> reply(request, 200, new byte[0]);
      case CUT_OFF -> reply(request, 200, Arrays.copyOf(lastBody, lastBody.length - 3));
      case FROZEN -> reply(request, 200, lastBody);
      case SILENT -> {}
    }
  }

  private long countStored(HistoryStore history, LocalDate date) {
    return history.countVisits(
        city.timetable().dayStart(date), city.timetable().dayStart(date.plusDays(1)) - 1);
  }

  private static byte[] withMadeUpVehicles(byte[] body) throws IOException {
    FeedMessage.Builder message = FeedMessage.parseFrom(body).toBuilder();
    FeedEntity.Builder copy = message.getEntity(0).toBuilder();
    for (int number = 0; number < FLOOD_VEHICLES; number++) {
      copy.setId("made-up-" + number).getVehicleBuilder().getVehicleBuilder().setId(copy.getId());
      message.addEntity(copy.build());
    }
    return message.build().toByteArray();
  }

  private static void reply(HttpExchange request, int code, byte[] body) throws IOException {
    try (request) {
      request.sendResponseHeaders(code, body.length == 0 ? -1 : body.length);
      request.getResponseBody().write(body);
    }
  }

  private static String keyOf(StopVisit visit) {
    return visit.journey() + "/" + visit.stopSequence() + "/" + Math.round(visit.reached());
  }
}
