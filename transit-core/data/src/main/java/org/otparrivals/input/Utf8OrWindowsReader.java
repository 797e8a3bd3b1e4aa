package org.otparrivals.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads UTF-8, and any byte that cannot be UTF-8 as Windows-1252, warning of that guess. */
final class Utf8OrWindowsReader extends Reader {
  private static final Logger LOG = LoggerFactory.getLogger(Utf8OrWindowsReader.class);
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int BUFFER_SIZE = 1 << 14;
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private final InputStream in;
  private final String name;
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE);
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private boolean ended;

  Utf8OrWindowsReader(InputStream in, String name) {
    this.in = in;
    this.name = name;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      fill();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  // No byte gives more than one character, so they always fit.
  @SuppressWarnings("ByteBufferBackingArray")
  private void fill() throws IOException {
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    chars.clear();
    for (CoderResult result = utf8.decode(bytes, chars, ended);
        result.isError();
        result = utf8.decode(bytes, chars, ended)) {
      String guess = new String(new byte[] {bytes.get()}, WINDOWS);
      chars.put(guess);
      if (WARNED.add(name)) {
        LOG.warn(
            "{}: not UTF-8, so read as Windows-1252 (first at the letter {}); save it as UTF-8 if that is wrong",
            name,
            guess);
      }
    }
    bytes.compact();
    chars.flip();
  }
}
