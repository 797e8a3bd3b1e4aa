package org.otparrivals.input;

import java.io.IOException;
import java.io.Reader;

/**
 * Follows the quotes of CSV text on its way to the parser, which would take a quote that is never
 * closed for one long cell and so swallow the rows after it.
 */
final class QuoteChecker extends Reader {
  private enum State {
    CELL_START,
    UNQUOTED,
    QUOTED,
    AFTER_QUOTE
  }

  private final Reader text;
  private final String name;
  private final CsvLayout layout;
  private final boolean closesAtLineEnd;
  private final char[] buffer = new char[1 << 13];
  private int next;
  private int end;
  private State state = State.CELL_START;
  private char previous;
  private long line = 1;
  private long quoteLine;

  /** With {@code closesAtLineEnd}, a quote that is open at the end of a line is closed there. */
  QuoteChecker(Reader text, String name, CsvLayout layout, boolean closesAtLineEnd) {
    this.text = text;
    this.name = name;
    this.layout = layout;
    this.closesAtLineEnd = closesAtLineEnd;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (next >= end) {
      next = 0;
      end = text.read(buffer);
    }
    if (end < 0) {
      if (state == State.QUOTED && !closesAtLineEnd) {
        throw notClosed();
      }
      return -1;
    }
    int count = 0;
    while (count < length && next < end) {
      boolean close = closesAtLineEnd && state == State.QUOTED && isLineEnd(buffer[next]);
      char c = close ? '"' : buffer[next++];
      follow(c);
      target[offset + count++] = c;
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private void follow(char c) {
    if (state == State.QUOTED) {
      state = c == '"' ? State.AFTER_QUOTE : state;
    } else if (c == layout.separator() || isLineEnd(c)) {
      state = State.CELL_START;
    } else if (c == '"' && state != State.UNQUOTED) {
      quoteLine = state == State.CELL_START ? line : quoteLine;
      state = State.QUOTED;
    } else if (state == State.AFTER_QUOTE && quoteLine < line && c > ' ') {
      // The quote that seemed to close this cell really opens a cell of a later row.
      throw notClosed();
    } else if (!(state == State.CELL_START && c <= ' ' && layout.padded())) {
      state = State.UNQUOTED;
    }
    line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    previous = c;
  }

  private static boolean isLineEnd(char c) {
    return c == '\n' || c == '\r';
  }

  private BadInputException notClosed() {
    return new BadInputException(name + ", line " + quoteLine + ": a quote is not closed");
  }
}
