package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is wrong with a feed right now. Each fault is logged when it begins and when it ends. */
public final class Problems {
  private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

  /** A fault that comes and goes with every cycle must not fill the planner's log. */
  private static final int LOG_PAUSE_SECONDS = 600;

  private record Problem(String message, Instant since) {}

  private final String feedId;
  private final LongSupplier now;
  private final Map<String, Problem> byKind = new LinkedHashMap<>();
  private final Map<String, Long> loggedAt = new HashMap<>();
  private final Set<String> logged = new HashSet<>();

  Problems(String feedId, LongSupplier now) {
    this.feedId = feedId;
    this.now = now;
  }

  public void set(String kind, Optional<String> message) {
    message.ifPresentOrElse(text -> raise(kind, text), () -> clear(kind));
  }

  public void raise(String kind, String message) {
    raise(kind, message, null);
  }

  synchronized void raise(String kind, String message, @Nullable Throwable cause) {
    Problem known = byKind.get(kind);
    long time = now.getAsLong();
    if (!logged.contains(kind)
        && Math.abs(time - loggedAt.getOrDefault(kind, 0L)) >= LOG_PAUSE_SECONDS) {
      logged.add(kind);
      loggedAt.put(kind, time);
      LOG.error("Feed {}, {}: {}", feedId, kind, message, cause);
    }
    Instant since = known == null ? Instant.ofEpochSecond(time) : known.since();
    byKind.put(kind, new Problem(message, since));
  }

  public synchronized void clear(String kind) {
    byKind.remove(kind);
    if (logged.remove(kind)) {
      LOG.info("Feed {}, {}: back to normal", feedId, kind);
    }
  }

  synchronized void describe(ArrayNode list) {
    byKind.forEach(
        (kind, problem) ->
            list.addObject()
                .put("kind", kind)
                .put("message", problem.message())
                .put("since", problem.since().toString()));
  }
}
