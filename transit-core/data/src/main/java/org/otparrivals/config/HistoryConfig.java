package org.otparrivals.config;

import java.time.Duration;
import org.otparrivals.history.Retention;

/** What is recorded, and for how long. */
public record HistoryConfig(
    @Key(
            value =
                "Whether to record. Without a history nothing is retrained or survives a restart.",
            fallback = "true")
        boolean enabled,
    @Key(
            value = "How long the stop visits of normal days are kept.",
            fallback = "P120D",
            min = 86400)
        Duration retention,
    @Key(
            value = "How long the visits and reports of rare days are kept.",
            fallback = "P800D",
            min = 86400)
        Duration rareDayRetention,
    @Key(
            value = "How long the raw reports are kept, which training replays.",
            fallback = "P28D",
            min = 86400)
        Duration reportRetention) {
  /**
   * @deprecated use {@link Retention#of}. This is all that {@code config} knows of {@code history},
   *     and it stays only for programs written against the first release.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public Retention toRetention() {
    return Retention.of(this);
  }
}
