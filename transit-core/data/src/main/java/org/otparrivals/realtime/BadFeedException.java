package org.otparrivals.realtime;

/** A body that is no GTFS-Realtime message. The message says what came, without quoting it. */
public final class BadFeedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadFeedException(String message) {
    super(message);
  }

  public BadFeedException(String message, Throwable cause) {
    super(message, cause);
  }
}
