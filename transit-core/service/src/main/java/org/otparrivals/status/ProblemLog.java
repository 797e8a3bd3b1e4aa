package org.otparrivals.status;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.otparrivals.history.HistoryException;
import org.otparrivals.input.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is wrong now. Each problem is logged when it begins and when it ends. Thread-safe. */
public class ProblemLog {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemLog.class);

  /** A problem that comes and goes with every cycle must not fill the planner's log. */
  private static final int LOG_PAUSE_SECONDS = 600;

  private final String subject;
  private final LongSupplier now;
  private final Map<String, Problem> byName = new LinkedHashMap<>();
  private final Map<String, Long> loggedAt = new HashMap<>();
  private final Set<String> logged = new HashSet<>();

  /** The subject opens each line of the log, and the clock gives epoch seconds. */
  public ProblemLog(String subject, LongSupplier now) {
    this.subject = subject;
    this.now = now;
  }

  /** Our own complaints about input stand as they are; anything else is named by its class. */
  public static String explain(Throwable failure) {
    return failure instanceof BadInputException || failure instanceof HistoryException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  /** Raises the problem if there is a message, and otherwise clears it. */
  public final void set(ProblemKind kind, Optional<String> message) {
    set(kind, kind.key(), message);
  }

  /** For a kind of which there can be several at once, each under its own name. */
  public final void set(ProblemKind kind, String name, Optional<String> message) {
    message.ifPresentOrElse(text -> raise(kind, name, text, null), () -> clear(name));
  }

  public final void raise(ProblemKind kind, String message) {
    raise(kind, kind.key(), message, null);
  }

  /** The cause's stack trace goes to the log only. */
  public final synchronized void raise(
      ProblemKind kind, String name, String message, @Nullable Throwable cause) {
    Problem known = byName.get(name);
    long time = now.getAsLong();
    if (!logged.contains(name)
        && Math.abs(time - loggedAt.getOrDefault(name, 0L)) >= LOG_PAUSE_SECONDS) {
      logged.add(name);
      loggedAt.put(name, time);
      LOG.error("{}, {}: {}", subject, name, message, cause);
    }
    byName.put(
        name,
        known == null
            ? new Problem(kind, name, message, Instant.ofEpochSecond(time), 1)
            : new Problem(kind, name, message, known.since(), known.count() + 1));
  }

  /** Counts an exception that has no end to wait for. It is logged again after each pause. */
  public final synchronized void count(String name, Throwable cause) {
    raise(ProblemKind.OTHER, name, cause.getClass().getName(), cause);
    logged.remove(name);
  }

  public final void clear(ProblemKind kind) {
    clear(kind.key());
  }

  public final synchronized void clear(String name) {
    byName.remove(name);
    if (logged.remove(name)) {
      LOG.info("{}, {}: back to normal", subject, name);
    }
  }

  /** Oldest first. */
  public final synchronized List<Problem> list() {
    return List.copyOf(byName.values());
  }
}
