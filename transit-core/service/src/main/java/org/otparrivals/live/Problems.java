package org.otparrivals.live;

import java.util.Optional;
import java.util.function.LongSupplier;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** A feed's problems. A source written elsewhere may raise kinds of its own, by name. */
public final class Problems extends ProblemLog {
  Problems(String feedId, LongSupplier now) {
    super("Feed " + feedId, now);
  }

  public void set(String kind, Optional<String> message) {
    set(ProblemKind.of(kind), kind, message);
  }

  public void raise(String kind, String message) {
    set(kind, Optional.of(message));
  }
}
