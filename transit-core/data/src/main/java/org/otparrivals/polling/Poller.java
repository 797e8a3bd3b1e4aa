package org.otparrivals.polling;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.Endpoint;

/**
 * Asks one endpoint in the background whenever it is due, and backs off while it fails. One thread
 * drives it and tells it the time, in epoch milliseconds; any may read its status.
 */
public final class Poller implements AutoCloseable {
  /** While polls fail, the pause doubles up to this many periods. */
  private static final int MOST_PERIODS = 8;

  private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(2);
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

  private static final ObjectMapper JSON = new ObjectMapper();

  /** Makes sense of a body, or says what came instead. */
  public interface Reader {
    void read(byte[] body) throws FetchException;
  }

  private record Answer(byte @Nullable [] body, @Nullable FetchException failure) {}

  private final Endpoint endpoint;
  private final FeedClient client;
  private final Map<String, Long> failures = new TreeMap<>();
  private @Nullable CompletableFuture<Answer> pending;
  private byte @Nullable [] lastBody;
  private long askedAt;
  private long dueAt = Long.MIN_VALUE;
  private long polls;
  private int failuresInARow;
  private @Nullable Instant lastSuccess;
  private @Nullable FetchException lastFailure;

  public Poller(Endpoint endpoint) {
    this.endpoint = endpoint;
    client = new FeedClient(endpoint);
  }

  /**
   * Starts the polls that are due. Waits for the first answer for up to a period, and only briefly
   * for the rest, so that a hanging endpoint does not hold up a working one.
   */
  public static void askAll(Collection<Poller> pollers, long now, Duration period)
      throws InterruptedException {
    CompletableFuture<?>[] answers =
        pollers.stream().flatMap(each -> each.ask(now).stream()).toArray(CompletableFuture[]::new);
    if (answers.length > 0 && await(CompletableFuture.anyOf(answers), period)) {
      await(CompletableFuture.allOf(answers), period.dividedBy(5));
    }
  }

  /**
   * Hands the body to the reader, if an answer has come. When the server says that nothing has
   * changed, the last body still stands, and the reader gets the same array again.
   */
  public void collect(long now, Reader reader) {
    if (pending == null || !pending.isDone()) {
      return;
    }
    CompletableFuture<Answer> done = pending;
    pending = null;
    Answer answer = done.join();
    try {
      if (answer.failure() != null) {
        throw answer.failure();
      }
      if (answer.body() != null) {
        lastBody = answer.body();
      }
      if (lastBody != null) {
        read(lastBody, reader);
      }
      succeeded(now);
    } catch (FetchException e) {
      failed(now, e);
    }
  }

  /** What went wrong with the last poll. */
  public synchronized Optional<FetchException> findFailure() {
    return Optional.ofNullable(lastFailure);
  }

  /** The same in words, with the server's name. */
  public Optional<String> findProblem() {
    return findFailure().map(failure -> endpoint + ": " + failure.getMessage());
  }

  public synchronized PollStatus readStatus() {
    return new PollStatus(
        endpoint.toString(),
        polls,
        failures.values().stream().mapToLong(Long::longValue).sum(),
        Collections.unmodifiableMap(new TreeMap<>(failures)),
        lastSuccess,
        lastFailure == null ? null : lastFailure.getMessage());
  }

  /** {@link #readStatus} as JSON. */
  public ObjectNode status() {
    return JSON.valueToTree(readStatus());
  }

  @Override
  public void close() {
    client.close();
  }

  private void read(byte[] body, Reader reader) throws FetchException {
    try {
      reader.read(body);
    } catch (FetchException e) {
      client.forgetVersion();
      throw e;
    }
  }

  private Optional<CompletableFuture<Answer>> ask(long now) {
    // Ticks come a little early or late, and the system clock can be set back.
    boolean due = now + endpoint.frequency().toMillis() / 4 >= dueAt || now < askedAt;
    if (pending == null && due) {
      askedAt = now;
      dueAt = now + endpoint.frequency().toMillis();
      pending =
          CompletableFuture.supplyAsync(
              this::fetch, Thread.ofVirtual().name("arrivals-poll")::start);
    }
    return Optional.ofNullable(pending);
  }

  private Answer fetch() {
    try {
      return new Answer(client.fetch().orElse(null), null);
    } catch (FetchException e) {
      return new Answer(null, e);
    }
  }

  private synchronized void succeeded(long now) {
    polls++;
    failuresInARow = 0;
    lastSuccess = Instant.ofEpochSecond(now / 1000);
    lastFailure = null;
  }

  private synchronized void failed(long now, FetchException failure) {
    polls++;
    failures.merge(failure.reason(), 1L, Long::sum);
    lastFailure = failure;
    long period = endpoint.frequency().toMillis();
    long factor = Math.min(MOST_PERIODS, 1L << Math.min(failuresInARow++, 30));
    long backoff = Math.max(period, Math.min(period * factor, LONGEST_BACKOFF.toMillis()));
    long asked = Math.min(failure.retryAfter().toMillis(), LONGEST_RETRY_AFTER.toMillis());
    dueAt = Math.max(askedAt + backoff, asked > 0 ? now + asked + period / 4 : Long.MIN_VALUE);
  }

  private static boolean await(CompletableFuture<?> answer, Duration patience)
      throws InterruptedException {
    try {
      answer.get(patience.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return false;
    }
  }
}
