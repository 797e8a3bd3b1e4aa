package org.otparrivals.it;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.otparrivals.live.ServiceClock;

/** The clock of a child planner, which stands still until the test sets it through a file. */
public final class SteppedClock implements ServiceClock {
  private static final String FILE_PROPERTY = "stepped.clock";

  private final Path file = Path.of(System.getProperty(FILE_PROPERTY));

  /** The child's JVM flags. */
  public static String[] flags(Path file) {
    return new String[] {
      "-D" + PROPERTY + "=" + SteppedClock.class.getName(), "-D" + FILE_PROPERTY + "=" + file
    };
  }

  public static void set(Path file, long epochSeconds) throws IOException {
    Path draft = Files.writeString(file.resolveSibling("clock.part"), Long.toString(epochSeconds));
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public long millis() {
    try {
      return 1000 * Long.parseLong(Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns early, so that the feeds are polled again while the time stands. */
  @Override
  public void sleepUntil(long millis) throws InterruptedException {
    Thread.sleep(200);
  }
}
