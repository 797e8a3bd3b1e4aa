package org.otparrivals.input;

/** Why a value cannot be read. {@link CsvRow} adds the file, the line and the value. */
final class UnreadableValue extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnreadableValue(String why) {
    super(why);
  }
}
