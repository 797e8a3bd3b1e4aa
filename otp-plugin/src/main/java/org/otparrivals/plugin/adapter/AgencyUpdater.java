package org.otparrivals.plugin.adapter;

import java.util.function.LongSupplier;
import org.otparrivals.polling.Relay;

/** One of the updaters in {@code router-config.json} that bring positions or trip times. */
public interface AgencyUpdater {
  String feedId();

  /** Whether it brings vehicle positions rather than trip times. */
  boolean bringsPositions();

  /** Whether it polls a feed that otp-arrivals made, which must not be read back as input. */
  default boolean readsOurFeed() {
    return false;
  }

  /**
   * Relays each message from now on as the source sent it, never as OTP has stored it, where our
   * own times would come back. Call it once, before any of our times are written.
   *
   * @param clock gives epoch seconds
   */
  Relay listen(LongSupplier clock);

  /** Has a task run after each write of this updater, before anything else on the writer thread. */
  void afterEachWrite(Runnable task);

  /** Polls now, on this thread. It does nothing for a stream. */
  void poll();
}
