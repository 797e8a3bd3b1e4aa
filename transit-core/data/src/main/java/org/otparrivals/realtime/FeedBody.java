package org.otparrivals.realtime;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.transit.realtime.GtfsRealtime.FeedEntity;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/** Parses what a feed's server sent, GTFS-Realtime or SIRI-VM, or says what it was instead. */
final class FeedBody {
  private static final int MOST_VEHICLES = 100_000;
  private static final int MOST_ENTITIES = 500_000;

  private FeedBody() {}

  static FeedMessage parse(byte[] body) {
    byte[] bytes = isGzip(body) ? unpack(body) : body;
    if (bytes.length == 0) {
      throw new BadFeedException("the body is empty");
    }
    if (bytes.length > FeedDecoder.MOST_BYTES) {
      throw new BadFeedException(
          "the body is larger than the limit of " + (FeedDecoder.MOST_BYTES >> 20) + " MB");
    }
    if (SiriVehicles.isSiri(bytes)) {
      FeedMessage vehicles = SiriVehicles.read(bytes);
      checkCounts(vehicles);
      return vehicles;
    }
    try {
      // Partial, so that one entity without a required field does not spoil the others.
      FeedMessage message = FeedMessage.parser().parsePartialFrom(bytes);
      if (!message.hasHeader()) {
        throw new BadFeedException(describe(bytes));
      }
      checkCounts(message);
      return message;
    } catch (InvalidProtocolBufferException e) {
      throw new BadFeedException(describe(bytes), e);
    }
  }

  private static void checkCounts(FeedMessage message) {
    if (message.getEntityCount() > MOST_ENTITIES) {
      throw new BadFeedException(
          message.getEntityCount() + " entities are more than the limit of " + MOST_ENTITIES);
    }
    long vehicles = message.getEntityList().stream().filter(FeedEntity::hasVehicle).count();
    if (vehicles > MOST_VEHICLES) {
      throw new BadFeedException(
          vehicles + " vehicles are more than the limit of " + MOST_VEHICLES);
    }
  }

  private static boolean isGzip(byte[] body) {
    return body.length >= 2 && body[0] == 0x1f && body[1] == (byte) 0x8b;
  }

  private static byte[] unpack(byte[] body) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body), 1 << 16)) {
      return in.readNBytes(FeedDecoder.MOST_BYTES + 1);
    } catch (IOException e) {
      throw new BadFeedException("the gzip body is cut off or damaged", e);
    }
  }

  /** Error pages often echo the key, so only their kind is told. */
  private static String describe(byte[] bytes) {
    String start =
        new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.UTF_8)
            .replace("\uFEFF", "");
    if (start.startsWith("PK\u0003\u0004")) {
      return "a zip file came instead of GTFS-Realtime protobuf";
    }
    if (start.chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c))) {
      return "the body is cut off, or is not GTFS-Realtime protobuf (" + bytes.length + " bytes)";
    }
    String text = start.strip().toLowerCase(Locale.ROOT);
    String kind = "text";
    if (text.startsWith("{") || text.startsWith("[")) {
      kind = "JSON";
    } else if (text.startsWith("<")) {
      kind = text.contains("html") ? "HTML" : "XML";
    }
    return kind + " came instead of GTFS-Realtime protobuf";
  }
}
