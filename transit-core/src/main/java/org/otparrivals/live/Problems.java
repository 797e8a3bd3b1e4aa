package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is wrong with a feed right now. Each fault is logged when it begins and when it ends. */
public final class Problems {
  private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

  private record Problem(String message, Instant since) {}

  private final String feedId;
  private final LongSupplier now;
  private final Map<String, Problem> byKind = new LinkedHashMap<>();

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
    if (known == null) {
      LOG.error("Feed {}, {}: {}", feedId, kind, message, cause);
    }
    Instant since = known == null ? Instant.ofEpochSecond(now.getAsLong()) : known.since();
    byKind.put(kind, new Problem(message, since));
  }

  public synchronized void clear(String kind) {
    if (byKind.remove(kind) != null) {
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
