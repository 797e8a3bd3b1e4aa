package org.otparrivals.cli;

import java.io.Console;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A bar on standard error for a task's share done, redrawn rarely when nobody is watching. */
public final class Progress implements DoubleConsumer, AutoCloseable {
  private static final int STEPS = 100;

  private final ProgressBar bar;

  public Progress(String task) {
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(STEPS)
            .setStyle(ProgressBarStyle.ASCII)
            .setMaxRenderedLength(100)
            .setUpdateIntervalMillis(isWatched() ? 300 : 15_000)
            .build();
  }

  private static boolean isWatched() {
    return Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent();
  }

  @Override
  public void accept(double share) {
    bar.stepTo((long) (share * STEPS));
  }

  /** Shows a few words beside the bar. */
  public void note(String text) {
    bar.setExtraMessage(text);
  }

  @Override
  public void close() {
    bar.stepTo(STEPS);
    bar.close();
  }
}
