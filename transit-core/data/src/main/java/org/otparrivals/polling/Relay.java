package org.otparrivals.polling;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The GTFS-Realtime messages that one of the planner's own updaters fetches, handed over so that
 * nobody fetches them twice. Thread-safe.
 */
public final class Relay implements AutoCloseable {
  /** If nothing collects them, the oldest messages go beyond this size. */
  private static final int MOST_WAITING_BYTES = 64 << 20;

  /** What a source sends. */
  public enum Content {
    POSITIONS,
    TRIP_UPDATES,
    /**
     * Trip updates that are sent only when they change, so they stay valid while no message comes.
     */
    CHANGES
  }

  /** Makes sense of a body that came at some epoch second, or says what came instead. */
  public interface Reader {
    void read(byte[] body, long receivedAt) throws FetchException;
  }

  private record Message(byte[] body, long receivedAt) {}

  private final String name;
  private final String server;
  private final Content content;
  private final @Nullable Duration period;
  private final LongSupplier clock;
  private final Deque<Message> waiting = new ArrayDeque<>();
  private final Map<String, Long> failures = new TreeMap<>();
  private volatile Runnable listener = () -> {};
  private volatile BooleanSupplier connected = () -> false;
  private volatile boolean primed;
  private long waitingBytes;
  private long messages;
  private boolean closed;
  private @Nullable Instant lastSuccess;
  private @Nullable String problem;

  /**
   * {@code period} is null for a stream. {@code server} is shown in the status and must hold no
   * key. The clock gives epoch seconds.
   */
  public Relay(
      String name, String server, Content content, @Nullable Duration period, LongSupplier clock) {
    this.name = name;
    this.server = server;
    this.content = content;
    this.period = period;
    this.clock = clock;
  }

  public String name() {
    return name;
  }

  public Content content() {
    return content;
  }

  /** How often the planner polls; empty for a stream. */
  public Optional<Duration> findPeriod() {
    return Optional.ofNullable(period);
  }

  public long now() {
    return clock.getAsLong();
  }

  public void offer(byte[] body) {
    synchronized (this) {
      if (closed) {
        return;
      }
      while (!waiting.isEmpty() && waitingBytes + body.length > MOST_WAITING_BYTES) {
        waitingBytes -= waiting.removeFirst().body().length;
        failures.merge("not read in time", 1L, Long::sum);
      }
      waiting.add(new Message(body, now()));
      waitingBytes += body.length;
      messages++;
      lastSuccess = Instant.ofEpochSecond(now());
      problem = null;
    }
    listener.run();
  }

  /** Notes a request that brought nothing. */
  public synchronized void fail(FetchException failure) {
    messages++;
    note(failure);
  }

  /** Notes that the source has had its first chance to answer, and that all it said is offered. */
  public void markPrimed() {
    if (!primed) {
      primed = true;
      listener.run();
    }
  }

  public boolean isPrimed() {
    return primed;
  }

  /**
   * Sets how to tell that a stream is connected. A connected stream counts as alive while it sends
   * nothing.
   */
  public void watchConnection(BooleanSupplier isUp) {
    connected = isUp;
  }

  public boolean isConnected() {
    return connected.getAsBoolean();
  }

  /** The listener runs on the updater's thread, and must return at once. */
  public void onNews(Runnable news) {
    listener = news;
    if (primed || readStatus().polls() > 0) {
      news.run();
    }
  }

  /** Hands over the messages that have come since the last call, oldest first. */
  public void collect(Reader reader) {
    for (Message message : takeWaiting()) {
      try {
        reader.read(message.body(), message.receivedAt());
      } catch (FetchException e) {
        note(e);
      }
    }
  }

  /** What went wrong with the last message, with the server's name. */
  public synchronized Optional<String> findProblem() {
    return Optional.ofNullable(problem).map(text -> server + ": " + text);
  }

  public synchronized PollStatus readStatus() {
    return new PollStatus(
        server,
        messages,
        failures.values().stream().mapToLong(Long::longValue).sum(),
        Collections.unmodifiableMap(new TreeMap<>(failures)),
        lastSuccess,
        problem);
  }

  @Override
  public synchronized void close() {
    closed = true;
    waiting.clear();
  }

  private synchronized List<Message> takeWaiting() {
    List<Message> taken = List.copyOf(waiting);
    waiting.clear();
    waitingBytes = 0;
    return taken;
  }

  private synchronized void note(FetchException failure) {
    failures.merge(failure.reason(), 1L, Long::sum);
    problem = failure.getMessage();
  }
}
