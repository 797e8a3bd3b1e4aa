package org.otparrivals.kafka;

import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/** Starts work on Kafka afresh when its clients give up. Their own retries come first. */
final class Sessions {
  private static final Duration PAUSE = Duration.ofSeconds(2);

  /** Opens its own clients and closes them. It calls {@code working} whenever all is well. */
  interface Session {
    void run(Runnable working) throws InterruptedException;
  }

  private Sessions() {}

  /** Ends only when the thread is interrupted. A failure is shown as a problem of that name. */
  static void repeat(String name, Clients clients, ProblemLog problems, Session session)
      throws InterruptedException {
    while (true) {
      try {
        session.run(() -> problems.clear(name));
      } catch (InterruptException e) {
        throw new InterruptedException();
      } catch (KafkaException e) {
        // Without the cause, whose message may quote a secret.
        raise(name, clients.explain(e), problems);
      } catch (RuntimeException | Error e) {
        if (!Thread.currentThread().isInterrupted()) {
          problems.raise(ProblemKind.KAFKA, name, ProblemLog.explain(e), e);
        }
      }
      Thread.sleep(PAUSE);
    }
  }

  static void raise(String name, String message, ProblemLog problems) {
    if (!Thread.currentThread().isInterrupted()) {
      problems.set(ProblemKind.KAFKA, name, Optional.of(message));
    }
  }
}
