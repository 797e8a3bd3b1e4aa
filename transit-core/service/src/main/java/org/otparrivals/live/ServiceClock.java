package org.otparrivals.live;

import org.otparrivals.input.BadInputException;

/** The time by which a source polls, forecasts and retrains, in epoch milliseconds. */
public interface ServiceClock {
  /** Names a class to use in place of the system clock, as the soak benchmark does. */
  String PROPERTY = "arrivals.clock";

  ServiceClock SYSTEM =
      new ServiceClock() {
        @Override
        public long millis() {
          return System.currentTimeMillis();
        }

        @Override
        public long monotonicMillis() {
          return Math.floorDiv(System.nanoTime(), 1_000_000);
        }

        @Override
        public void sleepUntil(long millis) throws InterruptedException {
          Thread.sleep(Math.max(0, millis - millis()));
        }
      };

  long millis();

  void sleepUntil(long millis) throws InterruptedException;

  /** From any origin, and unmoved when the time is set. A simulated clock is its own measure. */
  default long monotonicMillis() {
    return millis();
  }

  default long seconds() {
    return Math.floorDiv(millis(), 1000);
  }

  static ServiceClock ofProcess() {
    String name = System.getProperty(PROPERTY);
    try {
      return name == null
          ? SYSTEM
          : Class.forName(name).asSubclass(ServiceClock.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new BadInputException("-D" + PROPERTY + ": " + name + " is no clock", e);
    }
  }
}
