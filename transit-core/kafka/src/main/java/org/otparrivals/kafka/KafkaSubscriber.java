package org.otparrivals.kafka;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.ServiceHours;
import org.otparrivals.maintenance.TimetableWatcher;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.FetchException;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** One feed in a planner: it reads the workers' forecasts, and runs no model. */
final class KafkaSubscriber extends BackgroundSource {
  private static final Duration QUIET = Duration.ofMillis(200);

  /** Workers finish their cycles at different moments, and each publication costs OTP some work. */
  private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  /** Asking for the delay table is also what shows that the broker is lost. */
  private static final Duration DELAYS_PERIOD = Duration.ofSeconds(20);

  private final Clients clients;
  private final TimetableWatcher gtfs;
  private final DropCounts drops = new DropCounts();
  private final Map<String, ConsumerRecord<String, byte[]>> unread = new HashMap<>();
  private final Map<String, SharedForecast> routes = new TreeMap<>();
  private List<SharedForecast> shown = List.of();
  private long droppedBefore;
  private ServiceHours hours;
  private volatile boolean heardWorkers;
  private volatile Timetable timetable;
  private volatile DelayTable delays = DelayTable.EMPTY;

  KafkaSubscriber(FeedSetup setup, Timetable timetable, Clients clients) {
    super(setup, "kafka");
    this.clients = clients;
    this.timetable = timetable;
    hours = new ServiceHours(timetable);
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
    return heardWorkers || !problems().list().isEmpty();
  }

  @Override
  protected void work() throws InterruptedException {
    // A planner must be ready without a broker too.
    publish(Forecast.empty(now()), 0);
    Sessions.repeat(ProblemKind.KAFKA.key(), clients, problems(), this::read);
  }

  @Override
  protected void release() {}

  private void read(Runnable working) {
    KafkaConsumer<String, byte[]> consumer = clients.openReader();
    try (Parcels delayTables = new Parcels(clients, clients.topics().delays())) {
      List<TopicPartition> all = Clients.listPartitions(consumer, clients.topics().forecasts());
      consumer.assign(all);
      // Anything older is stale, and may be hours of records that are not compacted yet.
      long since =
          System.currentTimeMillis() - setup().config().forecast().withdrawAfter().toMillis();
      Clients.seekToTime(
          consumer, all.stream().collect(Collectors.toMap(each -> each, _ -> since)));
      Clients.readToEnd(consumer, this::keep);
      long publishedAt = System.nanoTime() - LONGEST_PAUSE.toNanos();
      long delaysAt = System.nanoTime() - DELAYS_PERIOD.toNanos();
      while (true) {
        ConsumerRecords<String, byte[]> records = consumer.poll(QUIET);
        keep(records);
        Duration pause = records.isEmpty() ? LEAST_PAUSE : LONGEST_PAUSE;
        if (System.nanoTime() - publishedAt >= pause.toNanos()) {
          publishedAt = System.nanoTime();
          update();
          heardWorkers = true;
        }
        if (System.nanoTime() - delaysAt >= DELAYS_PERIOD.toNanos()) {
          delayTables.findNew().ifPresent(this::useDelays);
          delaysAt = System.nanoTime();
          working.run();
        }
      }
    } finally {
      Clients.close(consumer);
    }
  }

  private void keep(ConsumerRecords<String, byte[]> records) {
    records.forEach(record -> unread.put(String.valueOf(record.key()), record));
  }

  private void useDelays(byte[] table) {
    try {
      delays = ForecastCodec.decodeDelays(table);
    } catch (FetchException e) {
      drops.add("Kafka record that cannot be read", "the delay table: " + e.getMessage());
    }
  }

  private void update() {
    gtfs.findNew()
        .ifPresent(
            next -> {
              timetable = next;
              hours = new ServiceHours(next);
            });
    if (!unread.isEmpty()) {
      unread.forEach(this::decode);
      unread.clear();
      problems()
          .set(
              ProblemKind.MATCH,
              Optional.of("the workers forecast trips that this GTFS lacks; give all the same file")
                  .filter(_ -> drops.countReports() > droppedBefore));
      droppedBefore = drops.countReports();
    }
    // A route's times go when its data is old, and its facts when its worker is silent.
    routes.values().removeIf(route -> !isFresh(route.forecast().issuedAt()));
    routes.replaceAll(
        (_, route) ->
            isFresh(route.freshAt()) || route.forecast().listTrips().isEmpty()
                ? route
                : new SharedForecast(
                    route.forecast().withoutTimes(), route.freshAt(), route.routeIds()));
    List<SharedForecast> parts = List.copyOf(routes.values());
    if (!parts.equals(shown)) {
      shown = parts;
      SharedForecast whole = SharedForecast.merge(parts);
      publish(whole.forecast(), whole.freshAt());
    }
    report();
  }

  private void decode(String route, ConsumerRecord<String, byte[]> record) {
    if (record.value() == null) {
      routes.remove(route);
      return;
    }
    try {
      // A worker that has lost the route may not know it yet, and write after the new owner.
      routes.merge(
          route,
          RouteCodec.decode(record.value(), timetable, drops),
          (old, next) -> {
            long issuedAt = old.forecast().issuedAt();
            return next.forecast().issuedAt() < issuedAt && issuedAt <= now() ? old : next;
          });
    } catch (InvalidProtocolBufferException e) {
      drops.add("Kafka record that cannot be read", "route " + route + ": " + e.getMessage());
    }
  }

  private void report() {
    List<String> missing =
        SharedForecast.listRouteIds(timetable).stream()
            .filter(id -> !routes.containsKey(id) || !isFresh(routes.get(id).freshAt()))
            .toList();
    problems()
        .set(
            ProblemKind.STALE,
            missing.stream()
                .findFirst()
                .filter(_ -> hours.isUnderWay(now()))
                .map(
                    route ->
                        "no worker has a fresh forecast for %d of the routes, such as %s"
                            .formatted(missing.size(), route)));
    showDetails(new SourceDetails.Follow(Map.of(), drops.byReason()));
  }
}
