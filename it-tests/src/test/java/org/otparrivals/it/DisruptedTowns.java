package org.otparrivals.it;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import com.google.transit.realtime.GtfsRealtime.TripDescriptor.ScheduleRelationship;
import com.google.transit.realtime.GtfsRealtime.TripUpdate;
import com.google.transit.realtime.GtfsRealtime.TripUpdate.StopTimeUpdate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.otparrivals.testing.TestNetwork;

/**
 * A feed of small random towns. Each has one street of eight stops, and on it a feeder, its onward
 * trip, a trip whose bus never comes, one without times between its ends, and two that things
 * happen to.
 */
final class DisruptedTowns {
  static final long START = TestNetwork.at("12:00");
  static final int ROUNDS = 4;
  static final int ROUND_SECONDS = 110;

  /** How the onward trip is tied to the feeder. */
  enum Tie {
    NONE,
    BLOCK,
    GUARANTEED,
    IN_SEAT,
    TIMED
  }

  /** What the feeder's bus sends. A silent one reports in the first round only. */
  enum Bus {
    REPORTING,
    SILENT,
    UNTRACKED
  }

  enum Disruption {
    NONE,
    CANCELED,
    DELETED,
    SKIPPED,
    PLATFORM,
    LATE_START,
    REPLACED
  }

  record Town(
      String name,
      int index,
      int linkMeters,
      int linkSeconds,
      long start,
      Tie tie,
      Bus bus,
      int lateSeconds,
      boolean onwardIsUpdated) {
    String stop(int number) {
      return name + "s" + number;
    }
  }

  final String feedId;
  final List<Town> towns = new ArrayList<>();

  /** What this round does to each trip that things happen to. */
  final Map<String, Disruption> disruptions = new LinkedHashMap<>();

  private final Random random;
  private final List<Disruption> possible;
  private final double northMeters;
  private final Map<String, List<String>> tables = new LinkedHashMap<>();

  DisruptedTowns(
      String feedId, long seed, int count, double northMeters, List<Disruption> possible) {
    this.feedId = feedId;
    this.northMeters = northMeters;
    this.possible = possible;
    random = new Random(seed);
    for (int i = 0; i < count; i++) {
      Tie tie = Tie.values()[i % Tie.values().length];
      int meters = random.nextInt(1200, 2000);
      towns.add(
          new Town(
              "t" + i,
              i,
              meters,
              meters / 5,
              START - random.nextInt(200, 260),
              tie,
              i < count / 2 ? Bus.REPORTING : Bus.values()[random.nextInt(3)],
              random.nextInt(20, 130),
              random.nextBoolean()));
    }
  }

  /** Cancelled in its round alone, to show that a planner has read that round's feed. */
  static String marker(int round) {
    return "marker" + round;
  }

  void writeGtfs(Path folder) throws IOException {
    tables.clear();
    table(
        "agency",
        "agency_id,agency_name,agency_url,agency_timezone",
        "x,X,https://example.org," + TestNetwork.ZONE);
    table("calendar_dates", "service_id,date,exception_type", "day," + date() + ",1");
    table("routes", "route_id,agency_id,route_short_name,route_type");
    table("stops", "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station");
    table("trips", "route_id,service_id,trip_id,block_id");
    table("stop_times", "trip_id,arrival_time,departure_time,stop_id,stop_sequence");
    table("transfers", "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type");
    towns.forEach(this::addTown);
    for (int round = 0; round < ROUNDS; round++) {
      addTrip(towns.getFirst(), marker(round), "", 6, 7, START + 7200, false);
    }
    Files.createDirectories(folder);
    for (var table : tables.entrySet()) {
      Files.write(folder.resolve(table.getKey() + ".txt"), table.getValue());
    }
  }

  byte[] positions(int round) {
    FeedMessage.Builder message = message(round);
    for (Town town : towns) {
      if (town.bus() == Bus.REPORTING || (town.bus() == Bus.SILENT && round == 0)) {
        var vehicle = message.addEntityBuilder().setId(town.name()).getVehicleBuilder();
        vehicle.setTimestamp(timeOf(round)).getVehicleBuilder().setId(town.name() + "bus");
        vehicle.getTripBuilder().setTripId(town.name() + "feeder").setStartDate(date());
        vehicle
            .getPositionBuilder()
            .setLatitude((float) latitude(town))
            .setLongitude(
                (float)
                    TestNetwork.longitude(
                        5.0 * (timeOf(round) - town.start() - town.lateSeconds())));
      }
    }
    return message.build().toByteArray();
  }

  /** Draws the round's disruptions. Those of the round before are simply left out. */
  byte[] drawUpdates(int round) {
    FeedMessage.Builder message = message(round);
    update(message, marker(round), ScheduleRelationship.CANCELED);
    for (Town town : towns) {
      if (town.onwardIsUpdated() && town.bus() == Bus.REPORTING) {
        addDelay(update(message, town.name() + "onward", ScheduleRelationship.SCHEDULED), 0);
      }
      for (String trip : List.of(town.name() + "soon", town.name() + "later")) {
        disruptions.put(trip, possible.get(random.nextInt(possible.size())));
        disrupt(message, town, trip);
      }
    }
    return message.build().toByteArray();
  }

  static long timeOf(int round) {
    return START + (long) round * ROUND_SECONDS;
  }

  static String date() {
    return TestNetwork.DAY.format(DateTimeFormatter.BASIC_ISO_DATE);
  }

  private void disrupt(FeedMessage.Builder message, Town town, String trip) {
    switch (disruptions.get(trip)) {
      case NONE -> {}
      case CANCELED -> update(message, trip, ScheduleRelationship.CANCELED);
      case DELETED -> update(message, trip, ScheduleRelationship.DELETED);
      case SKIPPED ->
          update(message, trip, ScheduleRelationship.SCHEDULED)
              .addStopTimeUpdateBuilder()
              .setStopSequence(random.nextInt(2, 4))
              .setScheduleRelationship(StopTimeUpdate.ScheduleRelationship.SKIPPED);
      case PLATFORM ->
          addDelay(update(message, trip, ScheduleRelationship.SCHEDULED), 0)
              .getStopTimePropertiesBuilder()
              .setAssignedStopId(town.stop(0) + "b");
      case LATE_START ->
          addDelay(
              update(message, trip, ScheduleRelationship.SCHEDULED), random.nextInt(120, 5400));
      case REPLACED -> {
        TripUpdate.Builder update = update(message, trip, ScheduleRelationship.REPLACEMENT);
        for (int call = 0; call < 2; call++) {
          StopTimeUpdate.Builder stop =
              update
                  .addStopTimeUpdateBuilder()
                  .setStopSequence(call + 1)
                  .setStopId(town.stop(2 * call));
          stop.getArrivalBuilder().setTime(START + 5000 + 900 * call);
          stop.getDepartureBuilder().setTime(START + 5000 + 900 * call);
        }
      }
    }
  }

  private void addTown(Town town) {
    String place = latitude(town) + "," + TestNetwork.longitude(0);
    table(
        "stops",
        town.name() + ",Station," + place + ",1,",
        town.stop(0) + "b,Platform," + place + ",0," + town.name());
    for (int stop = 0; stop < 8; stop++) {
      table(
          "stops",
          "%s,Stop,%s,%s,0,%s"
              .formatted(
                  town.stop(stop),
                  latitude(town),
                  TestNetwork.longitude(stop * town.linkMeters()),
                  stop == 0 ? town.name() : ""));
    }
    String block = town.tie() == Tie.BLOCK ? town.name() : "";
    addTrip(town, town.name() + "feeder", block, 0, 4, town.start(), town.index() % 2 == 0);
    addTrip(
        town, town.name() + "onward", block, 4, 7, town.start() + 4L * town.linkSeconds(), false);
    addTrip(town, town.name() + "missing", "", 0, 2, START - 240, false);
    addTrip(town, town.name() + "blank", "", 0, 3, START + 1500, true);
    addTrip(town, town.name() + "soon", "", 0, 3, START + 900, false);
    addTrip(
        town, town.name() + "later", "", 0, 3, START + 3600L * (1 + 3 * (town.index() % 4)), false);
    String stops = town.stop(4) + "," + town.stop(4);
    String trips = "," + town.name() + "feeder," + town.name() + "onward,";
    switch (town.tie()) {
      case NONE, BLOCK -> {}
      case GUARANTEED -> table("transfers", stops + trips + 1);
      case IN_SEAT -> table("transfers", stops + trips + 4);
      case TIMED -> table("transfers", stops + ",,,1");
    }
  }

  private void addTrip(
      Town town, String id, String block, int first, int last, long start, boolean blank) {
    table("routes", id + ",x," + id + ",3");
    table("trips", id + ",day," + id + "," + block);
    for (int stop = first; stop <= last; stop++) {
      long seconds = start - TestNetwork.at("00:00") + (long) (stop - first) * town.linkSeconds();
      String time =
          blank && stop > first && stop < last
              ? ""
              : LocalTime.ofSecondOfDay(seconds).format(DateTimeFormatter.ISO_LOCAL_TIME);
      table(
          "stop_times", String.join(",", id, time, time, town.stop(stop), "" + (stop - first + 1)));
    }
  }

  private void table(String name, String... rows) {
    tables.computeIfAbsent(name, _ -> new ArrayList<>()).addAll(List.of(rows));
  }

  private double latitude(Town town) {
    return TestNetwork.latitude(northMeters + 10_000.0 * town.index());
  }

  private static FeedMessage.Builder message(int round) {
    FeedMessage.Builder message = FeedMessage.newBuilder();
    message.getHeaderBuilder().setGtfsRealtimeVersion("2.0").setTimestamp(timeOf(round));
    return message;
  }

  private static TripUpdate.Builder update(
      FeedMessage.Builder message, String trip, ScheduleRelationship relationship) {
    TripUpdate.Builder update = message.addEntityBuilder().setId(trip).getTripUpdateBuilder();
    update
        .getTripBuilder()
        .setTripId(trip)
        .setStartDate(date())
        .setScheduleRelationship(relationship);
    return update;
  }

  private static StopTimeUpdate.Builder addDelay(TripUpdate.Builder update, int seconds) {
    StopTimeUpdate.Builder call = update.addStopTimeUpdateBuilder().setStopSequence(1);
    call.getArrivalBuilder().setDelay(seconds);
    call.getDepartureBuilder().setDelay(seconds);
    return call;
  }
}
