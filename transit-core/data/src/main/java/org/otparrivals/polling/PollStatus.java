package org.otparrivals.polling;

import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the polls of one endpoint have gone.
 *
 * @param server scheme, host and port only, since a path or query may hold a key
 * @param problem what went wrong with the last poll
 */
public record PollStatus(
    String server,
    long polls,
    long failures,
    Map<String, Long> failuresByReason,
    @JsonSerialize(using = ToStringSerializer.class) @Nullable Instant lastSuccess,
    @Nullable String problem) {}
