package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.it.DisruptedTowns.Bus;
import org.otparrivals.it.DisruptedTowns.Disruption;
import org.otparrivals.it.DisruptedTowns.Tie;
import org.otparrivals.it.DisruptedTowns.Town;

/**
 * Real OTP with us against real OTP without us, on the same random towns and disruptions. One feed
 * also has OTP's own updater beside us, and the other has only us. {@code -Dseed} draws other
 * towns.
 */
class NeverWorseThanStockTest {
  private static final long SEED = Long.getLong("seed", 20260303);
  private static final int TOWNS = 15;
  private static final double TOP_METERS_PER_SECOND = 35;

  @TempDir private Path directory;

  // Only OTP's own updater can give a trip other stops.
  private final List<DisruptedTowns> feeds =
      List.of(
          new DisruptedTowns("both", SEED, TOWNS, 0, List.of(Disruption.values())),
          new DisruptedTowns(
              "ours",
              SEED + 1,
              TOWNS,
              200_000,
              List.copyOf(EnumSet.complementOf(EnumSet.of(Disruption.REPLACED)))));

  private final Set<Tie> keptTies = new HashSet<>();
  private int delayedFeeders;

  @Test
  void ridersLoseNothingByUs() throws IOException {
    Path with = writePlanner("with", feeds.subList(0, 1));
    Path without = writePlanner("without", feeds);
    writeConfig(with);
    publish(0);
    try (OtpProcess stock = OtpProcess.launchWithoutUs(without);
        OtpProcess ours = OtpProcess.start(with, SteppedClock.flags(directory.resolve("clock")))) {
      stock.awaitServing();
      for (int round = 0; round < DisruptedTowns.ROUNDS; round++) {
        int current = round;
        if (round > 0) {
          publish(round);
        }
        PlannerClient.await(() -> hasRead(stock, current) && hasRead(ours, current), is(true));
        PlannerClient.await(() -> listHarms(stock, ours, current), empty());
      }
    }
    assertThat(delayedFeeders, greaterThan(TOWNS));
    assertThat(keptTies, is(EnumSet.complementOf(EnumSet.of(Tie.NONE))));
  }

  private List<String> listHarms(PlannerClient stock, PlannerClient ours, int round) {
    List<String> harms = new ArrayList<>();
    for (DisruptedTowns feed : feeds) {
      for (Town town : feed.towns) {
        JsonNode theirs = askTown(stock, feed, town);
        JsonNode own = askTown(ours, feed, town);
        for (String role : List.of("feeder", "onward", "missing", "blank", "soon", "later")) {
          String where = "round %d, %s:%s%s: ".formatted(round, feed.feedId, town.name(), role);
          compareTrip(feed, town, role, round, calls(theirs, role), calls(own, role))
              .forEach(harm -> harms.add(where + harm));
        }
        delayedFeeders +=
            calls(own, "feeder").path(4).path("realtimeArrival").asInt()
                    > calls(theirs, "feeder").path(4).path("realtimeArrival").asInt()
                ? 1
                : 0;
        if (town.tie() != Tie.NONE && hasThroughJourney(theirs, town)) {
          keptTies.add(town.tie());
          if (!hasThroughJourney(own, town)) {
            harms.add("round %d, %s: lost the journey in %s".formatted(round, feed.feedId, town));
          }
        }
      }
    }
    if (!listCancelled(stock).equals(listCancelled(ours))) {
      harms.add("cancelled " + listCancelled(ours) + " for " + listCancelled(stock));
    }
    return harms;
  }

  private static List<String> compareTrip(
      DisruptedTowns feed, Town town, String role, int round, JsonNode theirs, JsonNode own) {
    List<String> harms = new ArrayList<>();
    if (!listFacts(own).equals(listFacts(theirs))) {
      harms.add("facts " + listFacts(own) + " for " + listFacts(theirs));
    }
    Disruption disruption = feed.disruptions.getOrDefault(town.name() + role, Disruption.NONE);
    if (!hasEvidence(town, role, round, disruption) && !listTimes(own).equals(listTimes(theirs))) {
      harms.add("invented " + listTimes(own) + " for " + listTimes(theirs));
    }
    if (disruption == Disruption.LATE_START
        && Math.abs(
                own.at("/0/realtimeDeparture").asInt() - theirs.at("/0/realtimeDeparture").asInt())
            > 1) {
      harms.add("announced " + listTimes(theirs) + " but shows " + listTimes(own));
    }
    for (int call = 1; call < own.size(); call++) {
      int seconds =
          own.get(call).get("realtimeArrival").asInt()
              - own.get(call - 1).get("realtimeDeparture").asInt();
      if (seconds < town.linkMeters() / TOP_METERS_PER_SECOND) {
        harms.add(town.linkMeters() + " m in " + seconds + " s");
      }
    }
    return harms;
  }

  private static boolean hasEvidence(Town town, String role, int round, Disruption disruption) {
    boolean tracked =
        town.bus() == Bus.REPORTING
            || (town.bus() == Bus.SILENT && round * DisruptedTowns.ROUND_SECONDS <= 300);
    return switch (role) {
      case "feeder" -> tracked;
      case "onward" -> tracked && (town.tie() != Tie.NONE || town.onwardIsUpdated());
      default -> disruption == Disruption.LATE_START || disruption == Disruption.PLATFORM;
    };
  }

  private static List<String> listFacts(JsonNode calls) {
    return calls
        .valueStream()
        .map(
            call ->
                call.at("/stop/gtfsId").asText()
                    + (call.get("realtimeState").asText().equals("CANCELED") ? " cancelled" : ""))
        .toList();
  }

  private static List<String> listTimes(JsonNode calls) {
    return calls
        .valueStream()
        .map(
            call ->
                call.get("realtimeArrival")
                    + "-"
                    + call.get("realtimeDeparture")
                    + (call.get("realtimeState").asText().equals("SCHEDULED") ? "" : " live"))
        .toList();
  }

  private static JsonNode calls(JsonNode town, String role) {
    return town.path(role).path("stoptimesForDate");
  }

  private static boolean hasThroughJourney(JsonNode answer, Town town) {
    return answer
        .at("/planConnection/edges")
        .valueStream()
        .anyMatch(
            edge ->
                edge.findValuesAsText("routeShortName")
                    .equals(List.of(town.name() + "feeder", town.name() + "onward")));
  }

  private static JsonNode askTown(PlannerClient planner, DisruptedTowns feed, Town town) {
    StringBuilder query = new StringBuilder("{");
    for (String role : List.of("feeder", "onward", "missing", "blank", "soon", "later")) {
      query.append(role + ": " + callsOf(feed, town.name() + role));
    }
    query.append(
        """
        planConnection(
          origin: { location: { stopLocation: { stopLocationId: "%s:%s" } } }
          destination: { location: { stopLocation: { stopLocationId: "%1$s:%s" } } }
          dateTime: { earliestDeparture: "%s" } searchWindow: "PT40M" modes: { transitOnly: true }
        ) { edges { node { legs { trip { routeShortName } } } } } }
        """
            .formatted(
                feed.feedId,
                town.stop(3),
                town.stop(6),
                Instant.ofEpochSecond(DisruptedTowns.START)));
    return RiderApp.data(planner.graphql(query.toString()));
  }

  private static String callsOf(DisruptedTowns feed, String trip) {
    return "trip(id: \"%s:%s\") { stoptimesForDate(serviceDate: \"%s\") { stop { gtfsId } realtimeState realtimeArrival realtimeDeparture } } "
        .formatted(feed.feedId, trip, DisruptedTowns.date());
  }

  private static Set<String> listCancelled(PlannerClient planner) {
    return new TreeSet<>(
        RiderApp.data(
                planner.graphql(
                    "{ canceledTrips(first: 1000) { edges { node { trip { gtfsId } } } } }"))
            .findValuesAsText("gtfsId"));
  }

  private boolean hasRead(PlannerClient planner, int round) {
    Set<String> cancelled = listCancelled(planner);
    return feeds.stream()
        .allMatch(feed -> cancelled.contains(feed.feedId + ":" + DisruptedTowns.marker(round)));
  }

  private void publish(int round) throws IOException {

    for (DisruptedTowns feed : feeds) {
      replace(feed.feedId + "-positions.pb", feed.positions(round));
      replace(feed.feedId + "-updates.pb", feed.drawUpdates(round));
    }
    // Last, since our pollers ask once each time that the clock moves.
    SteppedClock.set(directory.resolve("clock"), DisruptedTowns.timeOf(round));
  }

  private void replace(String name, byte[] body) throws IOException {
    Files.move(
        Files.write(directory.resolve("draft"), body),
        directory.resolve(name),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private Path writePlanner(String name, List<DisruptedTowns> withUpdater) throws IOException {
    Path folder = directory.resolve(name);
    for (DisruptedTowns feed : feeds) {
      feed.writeGtfs(folder.resolve(feed.feedId + "-gtfs"));
    }
    Files.writeString(
        folder.resolve("build-config.json"),
        "{ transitServiceStart: \"2000-01-01\", transitServiceEnd: \"2100-01-01\", transitFeeds: [ %s ] }"
            .formatted(each(feeds, "{ type: \"gtfs\", feedId: \"%1$s\", source: \"%1$s-gtfs\" }")));
    Files.writeString(
        folder.resolve("router-config.json"),
        "{ timetableUpdates: { purgeExpiredData: false, maxSnapshotFrequency: \"PT1S\" }, updaters: [ %s ] }"
            .formatted(
                each(
                    withUpdater,
                    "{ type: \"stop-time-updater\", feedId: \"%1$s\", url: \"%2$s%1$s-updates.pb\", frequency: \"PT1S\" }")));
    return folder;
  }

  private void writeConfig(Path folder) throws IOException {
    String feed =
        """
        { feedId: "%1$s", gtfs: "%1$s-gtfs", vehiclePositions: "%2$s%1$s-positions.pb", tripUpdates: "%2$s%1$s-updates.pb" }
        """;
    Files.writeString(
        folder.resolve("arrivals-config.json"),
        "{ retraining: { enabled: false }, feeds: [ %s ] }".formatted(each(feeds, feed)));
  }

  /** The template once for each feed, given its id and the folder of its messages. */
  private String each(List<DisruptedTowns> some, String template) {
    return some.stream()
        .map(feed -> template.formatted(feed.feedId, directory.toUri()))
        .collect(Collectors.joining(", "));
  }
}
