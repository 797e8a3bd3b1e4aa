package org.otparrivals.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedReader;

/**
 * The one place where a user's bytes become text. It undoes gzip, follows a byte-order mark, knows
 * UTF-16 without one, and otherwise reads UTF-8, with Windows-1252 for bytes that cannot be that.
 *
 * @param name how messages name the file
 */
public record TextFile(String name, Bytes bytes) {
  private static final int MOST_CHARACTERS_AT_ONCE = 64 << 20;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int PEEK_BYTES = 64;

  /** The longer marks come first, since UTF-32LE's begins with UTF-16LE's. */
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  /** Opens the content anew each time. */
  public interface Bytes {
    InputStream open() throws IOException;
  }

  public static TextFile of(Path file) {
    return new TextFile(
        file.toString(),
        () -> {
          if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": is a folder, not a file");
          }
          return Files.newInputStream(file);
        });
  }

  /** The whole of a small file, such as a configuration or a calendar. */
  public static String read(Path file) {
    TextFile source = of(file);
    try (Reader reader = new BoundedReader(source.open(), MOST_CHARACTERS_AT_ONCE + 1)) {
      String text = IOUtils.toString(reader);
      if (text.length() > MOST_CHARACTERS_AT_ONCE) {
        throw new BadInputException(
            file + ": larger than the limit of " + (MOST_CHARACTERS_AT_ONCE >> 20) + " MB");
      }
      return text;
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  public Reader open() throws IOException {
    InputStream raw = bytes.open();
    try {
      InputStream in = new BufferedInputStream(raw);
      if (peek(in).startsWith("\u001f\u008b")) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES));
      }
      Charset charset = skipMark(in);
      return charset.equals(StandardCharsets.UTF_8)
          ? new Utf8OrWindowsReader(in, name)
          : new InputStreamReader(in, charset);
    } catch (IOException | BadInputException e) {
      raw.close();
      throw e;
    }
  }

  /** The failure in the user's words. */
  public BadInputException unreadable(IOException cause) {
    String why =
        switch (cause) {
          case NoSuchFileException _ -> "no such file";
          case AccessDeniedException _ -> "no permission to read it";
          case EOFException _, ZipException _ -> "the compressed data is cut off or damaged";
          default -> "cannot be read: " + cause.getMessage();
        };
    return new BadInputException(name + ": " + why, cause);
  }

  private Charset skipMark(InputStream in) throws IOException {
    String start = peek(in);
    for (ByteOrderMark mark : MARKS) {
      if (start.startsWith(new String(mark.getBytes(), StandardCharsets.ISO_8859_1))) {
        in.skipNBytes(mark.length());
        return Charset.forName(mark.getCharsetName());
      }
    }
    if (start.startsWith("PK\u0003\u0004") || start.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new BadInputException(
          name + ": is a zip file or a workbook, not text; unpack it, or save it as CSV");
    }
    if (start.indexOf(0) < 0) {
      return StandardCharsets.UTF_8;
    }
    if (start.matches("(?s)([^\\x00]\\x00){2}.*")) {
      return StandardCharsets.UTF_16LE;
    }
    if (start.matches("(?s)(\\x00[^\\x00]){2}.*")) {
      return StandardCharsets.UTF_16BE;
    }
    throw new BadInputException(name + ": is not a text file");
  }

  /** The first bytes, one to a character. */
  private static String peek(InputStream in) throws IOException {
    in.mark(PEEK_BYTES);
    String start = new String(in.readNBytes(PEEK_BYTES), StandardCharsets.ISO_8859_1);
    in.reset();
    return start;
  }
}
