package org.otparrivals.status;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.coverage.Coverage;

/**
 * How one feed is doing at one moment. The names of the components, here and in the records within,
 * are the keys of the JSON. A figure with nothing to measure is NaN here and null there.
 *
 * @param source {@code live}, {@code replay} or {@code follow}
 * @param ageSeconds of the newest usable report
 * @param coverage null until the first cycle is over
 * @param details likewise
 */
public record FeedStatus(
    String feedId,
    String source,
    SourceState state,
    Instant now,
    List<Problem> problems,
    double ageSeconds,
    long vehicles,
    long trips,
    long withdrawals,
    @Nullable Coverage coverage,
    @JsonUnwrapped @Nullable SourceDetails details) {
  public ObjectNode toJson() {
    return StatusJson.of(this);
  }
}
