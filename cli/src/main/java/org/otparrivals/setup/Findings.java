package org.otparrivals.setup;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.otparrivals.input.BadInputException;

/** Prints what a checkup finds as it goes, each fault with its remedy. */
public final class Findings {
  private final PrintWriter out;
  private int failures;
  private int warnings;

  public Findings(PrintWriter out) {
    this.out = out;
  }

  void pass(String subject, String fact) {
    print("ok", subject, fact);
  }

  /** The planner will run, but with less than it could. */
  void warn(String subject, String fact, String remedy) {
    warnings++;
    print("WARN", subject, fact + "\n      -> " + remedy);
  }

  /** The planner will not start, or will not forecast. */
  void fail(String subject, String fact, String remedy) {
    failures++;
    print("FAIL", subject, fact + "\n      -> " + remedy);
  }

  /** Runs a step of the start-up; if that refuses its input, the refusal is a failure. */
  <T> Optional<T> attempt(String subject, String remedy, Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (BadInputException e) {
      fail(subject, String.valueOf(e.getMessage()), remedy);
      return Optional.empty();
    }
  }

  /** Prints the last line, and tells whether nothing failed. */
  public boolean conclude() {
    out.printf(Locale.ROOT, "%nFailures: %d. Warnings: %d.%n", failures, warnings);
    out.flush();
    return failures == 0;
  }

  private void print(String verdict, String subject, String text) {
    out.printf("%-5s %s: %s%n", verdict, subject, text);
    out.flush();
  }
}
