package org.otparrivals.live;

import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.otparrivals.config.FollowConfig;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.maintenance.TimetableWatcher;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.Poller;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/**
 * Takes a feed's forecast from {@code arrivals serve} processes. The choice of server depends only
 * on their order and their state, so followers with the same list agree.
 */
final class FollowingSource extends BackgroundSource {
  private final Duration period;
  private final List<FollowedServer> servers;
  private final TimetableWatcher gtfs;
  private final DropCounts drops = new DropCounts();
  private List<SharedForecast> merged = List.of();
  private Set<String> coveredRoutes = Set.of();
  private List<DelayTable> mergedDelays = List.of();
  private long droppedBefore;
  private ServiceHours hours;
  private volatile boolean heardAllInputs;
  private volatile Timetable timetable;
  private volatile DelayTable delays = DelayTable.EMPTY;

  FollowingSource(FeedSetup setup, Timetable timetable, FollowConfig follow) {
    super(setup, "follow");
    this.timetable = timetable;
    hours = new ServiceHours(timetable);
    period = follow.frequency();
    servers = follow.urls().stream().map(url -> new FollowedServer(url, follow, feedId())).toList();
    gtfs = new TimetableWatcher(setup.feed().gtfs(), problems());
  }

  @Override
  public Timetable timetable() {
    return timetable;
  }

  @Override
  public DelayTable delays() {
    return delays;
  }

  @Override
  public boolean hasHeardAllInputs() {
    return heardAllInputs;
  }

  @Override
  protected void work() throws InterruptedException {
    repeat(period, this::tick);
  }

  @Override
  protected void release() {
    servers.forEach(FollowedServer::close);
  }

  private void tick() throws InterruptedException {
    gtfs.findNew()
        .ifPresent(
            next -> {
              timetable = next;
              hours = new ServiceHours(next);
            });
    collect();
    long asked = setup().clock().millis();
    Poller.askAll(servers.stream().map(each -> each.delaysPoller).toList(), asked, Duration.ZERO);
    Poller.askAll(servers.stream().map(each -> each.forecastPoller).toList(), asked, period);
    collect();
    // What a lost server said last still serves for the routes that no other has.
    List<FollowedServer> preferred =
        servers.stream().sorted(Comparator.comparing(FollowedServer::isFailing)).toList();
    List<DelayTable> tables = preferred.stream().map(FollowedServer::delays).toList();
    if (!tables.equals(mergedDelays)) {
      mergedDelays = tables;
      delays = DelayTable.merge(tables);
    }
    List<SharedForecast> parts =
        preferred.stream()
            .map(FollowedServer::latest)
            .filter(part -> isFresh(part.freshAt()))
            .toList();
    // A server that has withdrawn its times still passes on the agency's facts.
    List<SharedForecast> all = new ArrayList<>(parts);
    preferred.stream()
        .map(FollowedServer::latest)
        .filter(part -> !isFresh(part.freshAt()) && isFresh(part.forecast().issuedAt()))
        .forEach(all::add);
    if (parts.isEmpty() || !all.equals(merged)) {
      merged = all;
      coveredRoutes = SharedForecast.merge(parts).routeIds();
      SharedForecast whole =
          SharedForecast.merge(
              all.stream()
                  .map(
                      part ->
                          parts.contains(part)
                              ? part
                              : new SharedForecast(
                                  part.forecast().withoutTimes(), 0, part.routeIds()))
                  .toList());
      publish(whole.forecast(), whole.freshAt());
      checkTimetable();
    }
    report();
    heardAllInputs = servers.stream().allMatch(each -> each.status().poll().polls() > 0);
  }

  private void collect() {
    servers.forEach(server -> server.collect(setup().clock().millis(), timetable, drops));
  }

  private void checkTimetable() {
    long dropped = drops.byReason().values().stream().mapToLong(DropCounts.Count::count).sum();
    problems()
        .set(
            ProblemKind.MATCH,
            Optional.of("a server forecasts trips that this GTFS lacks; give both the same file")
                .filter(_ -> dropped > droppedBefore));
    droppedBefore = dropped;
  }

  private void report() {
    Map<String, SourceDetails.Server> endpoints = new LinkedHashMap<>();
    for (int i = 0; i < servers.size(); i++) {
      String name = "follow[" + i + "]";
      endpoints.put(name, servers.get(i).status());
      problems().set(ProblemKind.FOLLOWED_SERVER, name, servers.get(i).findProblem());
    }
    Set<String> missing = Sets.difference(SharedForecast.listRouteIds(timetable), coveredRoutes);
    problems()
        .set(
            ProblemKind.STALE,
            missing.stream()
                .findFirst()
                .filter(_ -> hours.isUnderWay(now()))
                .map(
                    route ->
                        "no server has a fresh forecast for %d of the routes, such as %s"
                            .formatted(missing.size(), route)));
    showDetails(new SourceDetails.Follow(endpoints, drops.byReason()));
  }
}
