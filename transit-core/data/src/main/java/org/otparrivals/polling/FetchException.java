package org.otparrivals.polling;

import java.time.Duration;

/** A request that brought nothing usable. Its message never holds a key, a path or a body. */
public final class FetchException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final int httpStatus;
  private final Duration retryAfter;

  /** The reason comes from a small set, so that failures can be counted by it. */
  public FetchException(String reason, String detail) {
    this(reason, detail, 0, Duration.ZERO);
  }

  FetchException(int httpStatus, String detail, Duration retryAfter) {
    this("HTTP " + httpStatus, detail, httpStatus, retryAfter);
  }

  private FetchException(String reason, String detail, int httpStatus, Duration retryAfter) {
    super(detail.isEmpty() ? reason : reason + ": " + detail);
    this.reason = reason;
    this.httpStatus = httpStatus;
    this.retryAfter = retryAfter;
  }

  public String reason() {
    return reason;
  }

  /** The code with which the server refused the request; 0 for any other failure. */
  public int httpStatus() {
    return httpStatus;
  }

  /** How long the server asked to be left alone; zero if it did not. */
  public Duration retryAfter() {
    return retryAfter;
  }
}
