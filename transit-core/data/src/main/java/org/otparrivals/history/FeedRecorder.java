package org.otparrivals.history;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.otparrivals.config.Endpoint;
import org.otparrivals.input.BadInputException;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.Poller;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;

/** Saves each new message of one live feed into a folder that {@link RecordedHistory} reads. */
public final class FeedRecorder implements AutoCloseable {
  private static final DateTimeFormatter PLACE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd/HHmmss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final String name;
  private final Path folder;
  private final Poller poller;
  private byte[] latest = {};
  private long saved;

  /** The name ends each file's, so that several feeds can share a folder. */
  public FeedRecorder(String name, Endpoint endpoint, Path folder) {
    this.name = name;
    this.folder = folder;
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(folder), ".probe", ""));
    } catch (IOException e) {
      throw new BadInputException(folder + ": not a folder that can be written to", e);
    }
    poller = new Poller(endpoint);
  }

  public String name() {
    return name;
  }

  public Poller poller() {
    return poller;
  }

  public long savedCount() {
    return saved;
  }

  /** Saves the poller's answer if one has come. A failure becomes the poller's problem. */
  public void collect(Instant now) {
    poller.collect(
        now.toEpochMilli(),
        body -> {
          if (!Arrays.equals(body, latest)) {
            save(body, now);
            latest = body;
            saved++;
          }
        });
  }

  @Override
  public void close() {
    poller.close();
  }

  private void save(byte[] body, Instant now) throws FetchException {
    Path file = folder.resolve(PLACE.format(now) + "-" + name + ".pb.gz");
    Path draft = file.resolveSibling(file.getFileName() + ".part");
    try {
      long timestamp =
          new FeedDecoder(new DropCounts()).decode(body, now.getEpochSecond()).timestamp();
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(draft))) {
        out.write(body);
        if (timestamp == now.getEpochSecond()) {
          // The header has no usable time of its own. Protobuf merges this into it.
          var header = FeedHeader.newBuilder().setTimestamp(timestamp).buildPartial();
          FeedMessage.newBuilder().setHeader(header).buildPartial().writeTo(out);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (BadFeedException e) {
      throw new FetchException("not GTFS-Realtime", String.valueOf(e.getMessage()));
    } catch (IOException e) {
      var _ = draft.toFile().delete();
      throw new FetchException("not saved", file + ": " + e.getMessage());
    }
  }
}
