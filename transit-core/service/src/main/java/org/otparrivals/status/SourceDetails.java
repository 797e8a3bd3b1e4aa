package org.otparrivals.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.PollStatus;

/** The part of a {@link FeedStatus} that depends on the kind of source. */
public sealed interface SourceDetails {
  /** An engine on live feeds. History and retraining are null if no history is kept. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Live(
      @JsonUnwrapped EngineStatus engine,
      Map<String, PollStatus> endpoints,
      Cycles cycles,
      @Nullable HistoryStatus history,
      @Nullable RetrainingStatus retraining)
      implements SourceDetails {}

  /** An engine on recorded history, at so many recorded seconds to a real one. */
  record Replay(@JsonUnwrapped EngineStatus engine, double speed) implements SourceDetails {}

  /** A follower of {@code arrivals serve} processes. */
  record Follow(Map<String, Server> endpoints, Map<String, DropCounts.Count> dropped)
      implements SourceDetails {}

  /** An overrun is a cycle that took longer than the polling period. */
  record Cycles(long count, long overruns, double lastSeconds) {}

  /** A followed server, and the number of routes that it forecasts. */
  record Server(@JsonUnwrapped PollStatus poll, int routes) {}
}
