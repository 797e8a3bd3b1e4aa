package org.otparrivals.benchmarks.soak;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.otparrivals.live.ForecastSource;

/** Runs a day's cycles, with three faults in its morning, and checks that each shows and passes. */
final class SoakDay {
  private static final int PERIOD_SECONDS = 30;
  private static final int FAULTS_A_DAY = 3;
  private static final int FAULT_SECONDS = 600;
  private static final Duration BACKGROUND_PAUSE = Duration.ofMillis(300);

  private final SoakClock clock;
  private final ForecastSource source;
  private final InjectedFaults injections;
  private int injected;
  private int unnoticed;
  private int unmended;
  private long cycles;

  SoakDay(SoakClock clock, ForecastSource source, InjectedFaults injections) {
    this.clock = clock;
    this.source = source;
    this.injections = injections;
  }

  void run(LocalDate date) throws Exception {
    long midnight = source.timetable().dayStart(date);
    runUntil(midnight + 4 * 3600);
    // Training takes real time, for which the simulated time stands still.
    while (source.status().at("/retraining/running").asBoolean()) {
      idle();
    }
    for (int fault = 0; fault < FAULTS_A_DAY; fault++) {
      runUntil(midnight + (7 + fault) * 3600L);
      InjectedFaults.Injection injection = injections.get(injected++);
      try (AutoCloseable _ = injection.cause().call()) {
        runUntil(clock.trueSeconds() + (injection.brief() ? 2 * PERIOD_SECONDS : FAULT_SECONDS));
        unnoticed += await(problems -> problems.contains(injection.problem())) ? 0 : 1;
      }
      runUntil(clock.trueSeconds() + 2 * FAULT_SECONDS);
      unmended += await(List::isEmpty) ? 0 : 1;
    }
    runUntil(midnight + 24 * 3600);
  }

  void describe(ObjectNode result) {
    result.put("cycles", cycles).put("faults", injected);
    result.put("faults_unnoticed", unnoticed).put("faults_unmended", unmended);
  }

  private void runUntil(long time) throws InterruptedException {
    while (clock.trueSeconds() < time) {
      clock.cycleAt(clock.trueSeconds() + PERIOD_SECONDS);
      cycles++;
    }
  }

  /** Files are read in the background, in real time. */
  private boolean await(Predicate<List<String>> wanted) throws InterruptedException {
    for (int tries = 0; tries < 100; tries++) {
      JsonNode problems = source.status().path("problems");
      if (wanted.test(problems.findValuesAsText("kind"))) {
        return true;
      }
      idle();
    }
    return false;
  }

  private void idle() throws InterruptedException {
    Thread.sleep(BACKGROUND_PAUSE);
    clock.cycleAt(clock.trueSeconds());
  }
}
