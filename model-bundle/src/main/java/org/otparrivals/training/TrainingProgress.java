package org.otparrivals.training;

/** Hears how training goes. It may be called from several threads. */
public interface TrainingProgress {
  TrainingProgress SILENT = (_, _, _) -> {};

  /** A task is done up to a share from 0 to 1; the note holds its loss and the time left. */
  void report(String task, double share, String note);
}
