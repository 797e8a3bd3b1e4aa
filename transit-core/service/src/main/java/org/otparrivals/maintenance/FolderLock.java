package org.otparrivals.maintenance;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a second server out of a feed's data folder. The operating system lets go of the lock when
 * the process ends, however it ends, so the file that stays behind means nothing.
 */
public final class FolderLock implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderLock.class);
  private static final String FILE_NAME = "server.lock";

  /** Past the text, since Windows lets nobody read a locked range. */
  private static final long LOCKED_BYTE = 1 << 20;

  /** Merely closing a locked file a second time would release this process's lock. */
  private static final Map<Path, String> HOLDERS = new HashMap<>();

  private final Path file;
  private final @Nullable FileChannel channel;

  private FolderLock(Path file, @Nullable FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /**
   * A folder that cannot be written or locked goes without, since forecasts do not depend on it.
   *
   * @param configFolder tells a second server which this one is
   * @throws BadInputException if another server has the folder
   */
  public static FolderLock take(Path folder, Path configFolder) {
    synchronized (HOLDERS) {
      FileChannel channel = null;
      try {
        Path file = Files.createDirectories(folder).toRealPath().resolve(FILE_NAME);
        if (HOLDERS.containsKey(file)) {
          throw taken(folder, HOLDERS.get(file));
        }
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock(LOCKED_BYTE, 1, false) == null) {
          channel.close();
          throw taken(folder, new String(Files.readAllBytes(file), StandardCharsets.UTF_8).strip());
        }
        String self = describeSelf(configFolder);
        HOLDERS.put(file, self);
        sign(channel, self);
        return new FolderLock(file, channel);
      } catch (IOException e) {
        IOUtils.closeQuietly(channel);
        LOG.warn("{}: cannot be locked against a second server: {}", folder, e.toString());
        return new FolderLock(folder, null);
      }
    }
  }

  @Override
  public void close() {
    synchronized (HOLDERS) {
      if (channel != null && channel.isOpen()) {
        IOUtils.closeQuietly(channel);
        HOLDERS.remove(file);
      }
    }
  }

  /** On a full disk the lock holds all the same. */
  private static void sign(FileChannel channel, String self) {
    try {
      channel.truncate(0).write(ByteBuffer.wrap((self + "\n").getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      LOG.warn("{} cannot be written: {}", FILE_NAME, e.toString());
    }
  }

  private static BadInputException taken(Path folder, String holder) {
    return new BadInputException(
        "%s: is in use by another server (%s); stop that one, or give this one its own dataDirectory"
            .formatted(folder, holder));
  }

  private static String describeSelf(Path configFolder) {
    return "process %d on %s, started at %s with the config in %s"
        .formatted(
            ProcessHandle.current().pid(),
            findHostName(),
            Instant.now().truncatedTo(ChronoUnit.SECONDS),
            configFolder.toAbsolutePath().normalize());
  }

  /** Without asking a name server, which can take many seconds. */
  private static String findHostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException _) {
      return Objects.requireNonNullElse(System.getenv("COMPUTERNAME"), "this machine");
    }
  }
}
