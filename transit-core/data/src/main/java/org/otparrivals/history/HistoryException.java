package org.otparrivals.history;

import java.nio.file.Path;

/** The history database failed while in use, as when the disk is full. */
public final class HistoryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  HistoryException(Path file, Exception cause) {
    super(file + ": " + cause.getMessage(), cause);
  }
}
