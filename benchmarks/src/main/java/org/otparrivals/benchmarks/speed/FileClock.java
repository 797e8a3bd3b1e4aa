package org.otparrivals.benchmarks.speed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.otparrivals.live.ServiceClock;

/** A child process's clock, which the benchmark sets through a file: standing still, or running. */
public final class FileClock implements ServiceClock {
  private static final String FILE_PROPERTY = "bench.clock";
  private static final String RUNNING = "+";

  private final Path file;

  public FileClock() {
    this(Path.of(System.getProperty(FILE_PROPERTY)));
  }

  FileClock(Path file) {
    this.file = file;
  }

  /** The JVM options of a child that goes by this clock. */
  List<String> listOptions() {
    return List.of("-D" + PROPERTY + "=" + getClass().getName(), "-D" + FILE_PROPERTY + "=" + file);
  }

  void standAt(long seconds) throws IOException {
    write(Long.toString(1000 * seconds));
  }

  void runOn() throws IOException {
    write(RUNNING + (millis() - System.currentTimeMillis()));
  }

  @Override
  public long millis() {
    try {
      String text = Files.readString(file);
      return text.startsWith(RUNNING)
          ? System.currentTimeMillis() + Long.parseLong(text.substring(1))
          : Long.parseLong(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void sleepUntil(long millis) throws InterruptedException {
    while (millis() < millis) {
      Thread.sleep(50);
    }
  }

  private void write(String text) throws IOException {
    Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), text);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
