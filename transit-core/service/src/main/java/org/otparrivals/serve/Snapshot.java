package org.otparrivals.serve;

import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bytes of an immutable value, made once however many followers ask, with an ETag. */
final class Snapshot<T> {
  /** A body and its tag. */
  record Version(byte[] body, String etag) {}

  private final Supplier<T> value;
  private final Function<T, byte[]> encoder;
  private @Nullable T encoded;
  private @Nullable Version version;

  Snapshot(Supplier<T> value, Function<T, byte[]> encoder) {
    this.value = value;
    this.encoder = encoder;
  }

  synchronized Version get() {
    T latest = value.get();
    if (version == null || !latest.equals(encoded)) {
      version = new Version(encoder.apply(latest), "\"" + UUID.randomUUID() + '"');
      encoded = latest;
    }
    return version;
  }
}
