package org.otparrivals.retraining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.history.HistoryStore;

/** Has a child process train and test a new bundle, and records the result in the model store. */
public final class Retrainer implements AutoCloseable {
  private final Path directory;
  private final ArrivalsConfig config;
  private final FeedConfig feed;
  private final String mainClass;
  private final BundleShelf shelf;
  private @Nullable CappedProcess child;
  private boolean closed;

  public Retrainer(Path directory, ArrivalsConfig config, FeedConfig feed, String mainClass) {
    this.directory = directory;
    this.config = config;
    this.feed = feed;
    this.mainClass = mainClass;
    shelf = BundleShelf.of(config, feed);
  }

  /** One night's work, unless that was done before a restart. Blocks until it is over. */
  public Attempt run(LocalDate today) {
    var job =
        new TrainingJob(
            directory.toAbsolutePath(),
            feed.feedId(),
            today.minusDays(1),
            shelf.directory().resolve("training"));
    // Feeds take turns, so that the memory cap holds for the whole server.
    synchronized (Retrainer.class) {
      return shelf.read().attempts().stream()
          .filter(attempt -> attempt.name().equals(job.name()))
          .findFirst()
          .orElseGet(() -> trainAndEnter(job));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (child != null) {
      child.stop();
    }
  }

  private Attempt trainAndEnter(TrainingJob job) {
    try {
      Attempt attempt = hasEnoughHistory(job.lastDay()) ? train(job) : tooLittleHistory(job);
      if (isClosed()) {
        return new Attempt(job.name(), Attempt.Result.SKIPPED, "the server is stopping");
      }
      shelf.enter(attempt, job.candidate(), config.retraining().keepBundles());
      return attempt;
    } finally {
      BundleShelf.delete(job.workspace());
    }
  }

  /** One day to learn from, one to validate on, and the days of the test. */
  private int daysNeeded() {
    return 2 + config.retraining().testDays();
  }

  private boolean hasEnoughHistory(LocalDate lastDay) {
    try (HistoryStore history = HistoryStore.openReadOnly(config.historyFile(feed))) {
      return history.listServiceDates().stream().filter(date -> !date.isAfter(lastDay)).count()
          >= daysNeeded();
    }
  }

  private Attempt tooLittleHistory(TrainingJob job) {
    return new Attempt(
        job.name(), Attempt.Result.SKIPPED, "needs " + daysNeeded() + " days of history");
  }

  private Attempt train(TrainingJob job) {
    Path log = shelf.directory().resolve("training.log");
    String failure;
    try {
      BundleShelf.delete(job.workspace());
      Files.createDirectories(job.workspace());
      Optional<String> found = start(job, log).awaitFailure(config.retraining().timeout());
      if (found.isEmpty()) {
        return job.readVerdict();
      }
      failure = "the training " + found.get() + "; see " + log;
    } catch (IOException e) {
      failure = "the training could not run: " + e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure = "the training was interrupted";
    }
    return new Attempt(job.name(), Attempt.Result.FAILED, failure);
  }

  private synchronized CappedProcess start(TrainingJob job, Path log) throws IOException {
    if (closed) {
      throw new IOException("the server is stopping");
    }
    child = CappedProcess.start(mainClass, job, config.retraining().memoryMegabytes(), log);
    return child;
  }

  private synchronized boolean isClosed() {
    return closed;
  }
}
