package org.otparrivals.cli;

import java.util.HashMap;
import java.util.Map;
import org.otparrivals.training.TrainingProgress;

/** A progress bar for each task of a training. */
public final class TrainingBars implements TrainingProgress, AutoCloseable {
  private final Map<String, Progress> bars = new HashMap<>();

  @Override
  public synchronized void report(String task, double share, String note) {
    if (share < 1) {
      bars.computeIfAbsent(task, Progress::new).accept(share);
    }
    Progress bar = bars.get(task);
    if (bar != null) {
      bar.note(note);
      if (share >= 1) {
        bars.remove(task);
        bar.close();
      }
    }
  }

  @Override
  public void say(String line) {
    System.err.println(line);
  }

  @Override
  public synchronized void close() {
    bars.values().forEach(Progress::close);
    bars.clear();
  }
}
