package org.otparrivals.kafka;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.maintenance.BackgroundTasks;
import org.otparrivals.polling.PollStatus;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** The leader's threads. They go on while the broker is away, so the feed is still polled. */
final class Leadership implements AutoCloseable {
  private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(3);

  private final Intake intake;
  private final @Nullable ReportArchive archive;
  private final List<Thread> threads = new ArrayList<>();
  private final ProblemLog problems;
  private final Clients clients;
  private volatile long lastRoundMillis;

  /** The last leader is known to have written until {@code lastRoundMillis}. */
  Leadership(
      FeedSetup setup,
      Clients clients,
      Intake intake,
      @Nullable ReportArchive archive,
      ProblemLog problems,
      long lastRoundMillis) {
    this.intake = intake;
    this.archive = archive;
    this.problems = problems;
    this.clients = clients;
    this.lastRoundMillis = lastRoundMillis;
    start(
        "intake",
        working -> intake.run(this.lastRoundMillis - clients.replay().toMillis(), working),
        intake::close);
    if (archive != null) {
      start("archive", working -> archive.run(setup.period(), working), () -> {});
    }
  }

  /** Notes the time of a round that has come back from the log. */
  void hearRound(long millis) {
    lastRoundMillis = Math.max(lastRoundMillis, millis);
  }

  Map<String, PollStatus> readEndpoints() {
    return intake.readStatus();
  }

  boolean hasWholeHistory() {
    return archive != null && archive.isCaughtUp();
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    threads.forEach(thread -> Uninterruptibles.joinUninterruptibly(thread, CLOSING_PATIENCE));
  }

  private void start(String job, Sessions.Session session, Runnable atEnd) {
    String name = ProblemKind.KAFKA.key() + "." + job;
    threads.add(
        BackgroundTasks.start(
            name,
            () -> {
              try {
                Sessions.repeat(name, clients, problems, session);
              } catch (InterruptedException e) {
                problems.clear(name);
                atEnd.run();
              }
            }));
  }
}
