package org.otparrivals.status;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;

/**
 * One thing that is wrong now.
 *
 * @param name the kind's key, or the name of the endpoint or server that is affected
 * @param count how often it has been raised since it began
 */
public record Problem(
    @JsonIgnore ProblemKind type,
    @JsonProperty("kind") String name,
    String message,
    Instant since,
    @JsonIgnore long count) {
  @JsonProperty
  public String title() {
    return type.title();
  }

  @JsonProperty
  public String remedy() {
    return type.remedy();
  }
}
