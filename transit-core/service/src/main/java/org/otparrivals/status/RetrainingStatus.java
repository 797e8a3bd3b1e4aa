package org.otparrivals.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.otparrivals.retraining.Attempt;

/** The nightly retraining, and how it last ended in this process. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RetrainingStatus(
    boolean enabled, boolean running, Instant next, @Nullable Attempt last) {}
