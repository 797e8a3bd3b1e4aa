package org.otparrivals.training;

import org.slf4j.LoggerFactory;

/** Hears how training goes. It may be called from several threads. */
public interface TrainingProgress {
  TrainingProgress SILENT = (_, _, _) -> {};

  /** A task is done up to a share from 0 to 1; the note holds its loss and the time left. */
  void report(String task, double share, String note);

  /** A sentence that the person who trains should read. */
  default void say(String line) {
    LoggerFactory.getLogger(TrainingProgress.class).info(line);
  }
}
