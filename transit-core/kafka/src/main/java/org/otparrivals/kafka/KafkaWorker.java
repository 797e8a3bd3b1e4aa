package org.otparrivals.kafka;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.WorkerSource;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** One feed in {@code arrivals serve}, as a member of the feed's consumer group. */
final class KafkaWorker extends WorkerSource {
  private static final String PROBLEM = ProblemKind.KAFKA.key();
  private static final Duration QUIET = Duration.ofMillis(100);

  /** The delay table is large and changes slowly. */
  private static final Duration DELAYS_PERIOD = Duration.ofMinutes(30);

  private final Clients clients;
  private final Path historyFile;
  private final SavedOffsets visitOffsets;
  private final SavedOffsets reportOffsets;
  private final SharedShelf shelf;
  private KnownVisits known = new KnownVisits();

  /** Where the engine's knowledge of the visits topic ends, once it has read any. */
  private long learnedUntilOffset = -1;

  KafkaWorker(FeedSetup setup, Timetable timetable, Clients clients) {
    super(setup, "kafka-worker", timetable);
    this.clients = clients;
    historyFile = setup.config().historyFile(setup.feed());
    visitOffsets = new SavedOffsets(historyFile, clients.topics().visits());
    reportOffsets = new SavedOffsets(historyFile, clients.topics().reports());
    shelf = new SharedShelf(BundleShelf.of(setup.config(), setup.feed()), problems());
  }

  @Override
  protected void work() throws InterruptedException {
    Sessions.repeat(PROBLEM, clients, problems(), this::runSession);
  }

  /** Returns when the timetable has changed, since the routes may then be shared out otherwise. */
  private void runSession(Runnable working) throws InterruptedException {
    if (needsPreparing()) {
      known = new KnownVisits();
      known.forgetOld(now());
      learnedUntilOffset = -1;
      prepare(known::add);
    }
    clients.createTopics();
    Deque<Runnable> closings = new ArrayDeque<>();
    try {
      new Session(closings).run(working);
    } finally {
      closings.forEach(Runnable::run);
    }
  }

  /** The clients of one stay in the group. */
  private final class Session implements Assignment.Owner {
    private final KafkaProducer<String, byte[]> writer;
    private final Parcels models;
    private final VisitExchange visits;
    private final Assignment assignment;
    private final RoutePartitions partitions;
    private @Nullable Leadership leadership;
    private long newestRound;
    private long delaysDueNanos = System.nanoTime();
    private volatile @Nullable Exception refusal;

    /** Whatever is opened is put on top of {@code closings}, even if a later step fails. */
    Session(Deque<Runnable> closings) {
      writer = clients.openWriter();
      closings.push(() -> Clients.close(writer));
      models = new Parcels(clients, clients.topics().models());
      closings.push(models::close);
      visits = new VisitExchange(clients, known, this::learnAndRecord, drops());
      closings.push(visits::close);
      assignment = new Assignment(clients, this, drops());
      closings.push(assignment::close);
      partitions = new RoutePartitions(timetable(), assignment.countPartitions());
    }

    void run(Runnable working) throws InterruptedException {
      if (learnedUntilOffset >= 0) {
        visits.seek(learnedUntilOffset);
      } else if (setup().config().history().enabled()) {
        visitOffsets.seek(visits.reader());
      }
      // A new worker learns the past before it takes any trips from the others.
      exchange();
      assignment.join();
      long period = setup().period().toNanos();
      long cycledAt = System.nanoTime();
      while (!needsPreparing()) {
        boolean more = assignment.poll(QUIET);
        long waited = System.nanoTime() - cycledAt;
        if ((assignment.hasNewRound() && !more) || waited > period * 3 / 2) {
          cycledAt = System.nanoTime();
          if (attemptOnKafka(this::cycle)) {
            working.run();
          }
        }
      }
    }

    @Override
    public void gain(int partition, long readUntilMillis) {
      if (partition == 0) {
        leadership =
            new Leadership(
                setup(),
                clients,
                new Intake(setup(), clients, partitions, problems(), drops()),
                setup().config().history().enabled()
                    ? new ReportArchive(clients, historyFile, reportOffsets, problems())
                    : null,
                problems(),
                readUntilMillis);
      }
    }

    @Override
    public void beforeRebuilding() {
      visits.catchUpPastOpenTransactions();
    }

    @Override
    public void handOver() {
      try {
        assignment.commit(visits);
      } catch (InterruptException e) {
        throw e;
      } catch (KafkaException e) {
        Sessions.raise(PROBLEM, clients.explain(e), problems());
      }
    }

    @Override
    public void lose(Set<Integer> lost) {
      if (lost.isEmpty()) {
        return;
      }
      visits.discard(visit -> lost.contains(partitions.partitionOf(visit)));
      forgetTrips(run -> lost.contains(partitions.partitionOf(run)));
      if (leadership != null && lost.contains(0)) {
        leadership.close();
        leadership = null;
        setRetraining(false);
      }
    }

    @Override
    public void track(List<Observation> reports, boolean settled) {
      observe(reports, settled ? _ -> false : visits::offer);
    }

    @Override
    public void endRound(ReportRecord.RoundEnd end, long millis) {
      hearFeed(end.headerTime(), end.servedAt());
      newestRound = Math.max(newestRound, end.time());
      if (leadership != null) {
        leadership.hearRound(millis);
      }
    }

    private void cycle() throws InterruptedException {
      long start = System.nanoTime();
      Set<Integer> rebuilt = assignment.takeRebuilt();
      show(describe(rebuilt));
      exchange();
      setRetraining(leadership != null && leadership.hasWholeHistory());
      SharedForecast forecast =
          forecastRoutes(partitions.listRoutes(rebuilt), newestRound, visits::offer);
      RouteCodec.encode(feedId(), forecast).forEach(this::sendForecast);
      finishCycle(leadership == null ? Map.of() : leadership.readEndpoints(), start);
      known.forgetOld(now());
      assignment.commit(visits);
      sendDelays();
      Exception refused = refusal;
      refusal = null;
      if (refused != null) {
        throw new KafkaException("forecasts were not written", refused);
      }
    }

    /** A broker that is away ends no session: the leader must go on polling the feed. */
    private boolean attemptOnKafka(Step step) throws InterruptedException {
      try {
        step.run();
        return true;
      } catch (InterruptException e) {
        throw e;
      } catch (KafkaException e) {
        Sessions.raise(PROBLEM, clients.explain(e), problems());
        return false;
      }
    }

    private void exchange() throws InterruptedException {
      visits.catchUp();
      if (writeHistory()) {
        visitOffsets.save(visits.reader(), problems());
      }
      shelf.exchange(models, writer, clients.topics().models());
    }

    private void learnAndRecord(List<StopVisit> block, long nextOffset) {
      observe(block, known::add);
      recordVisits(block);
      learnedUntilOffset = nextOffset;
    }

    private void sendForecast(String route, byte[] message) {
      // Each further record would wait for the broker just as long.
      if (refusal instanceof RetriableException) {
        return;
      }
      var _ =
          writer.send(
              new ProducerRecord<>(clients.topics().forecasts(), route, message),
              (_, failure) -> {
                if (failure != null) {
                  refusal = failure;
                }
              });
    }

    private void sendDelays() throws InterruptedException {
      DelayTable delays = delays();
      if (leadership != null
          && !delays.equals(DelayTable.EMPTY)
          && System.nanoTime() - delaysDueNanos >= 0) {
        Parcels.send(writer, clients.topics().delays(), ForecastCodec.encodeDelays(delays));
        delaysDueNanos = System.nanoTime() + DELAYS_PERIOD.toNanos();
      }
    }

    private ObjectNode describe(Set<Integer> rebuilt) {
      ObjectNode status = JsonNodeFactory.instance.objectNode();
      ObjectNode kafka = status.putObject("kafka").put("leader", leadership != null);
      kafka.put("routes", partitions.listRoutes(rebuilt).size());
      rebuilt.forEach(kafka.putArray("partitions")::add);
      return status;
    }
  }
}
