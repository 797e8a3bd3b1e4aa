package org.otparrivals.benchmarks.fuzz;

import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Damages an input in a few random ways. */
final class Mutator {
  private static final int MOST_BYTES = 1 << 18;
  private static final byte[] EDGE_BYTES = {0, 1, 2, 0x7f, (byte) 0x80, (byte) 0xff};
  private static final List<String> COMMON_WORDS =
      List.of(
          "\"",
          ",",
          ";",
          "\n",
          "\r",
          " ",
          "\t",
          ":",
          "=",
          "-",
          ".",
          "/",
          "\\",
          "0",
          "-1",
          "99",
          "2147483647",
          "9223372036854775807",
          "1e999",
          "NaN",
          "\u00a0",
          "\u0663",
          "\ufeff");

  private final Random random;
  private final List<String> words;

  /** {@code words} mean something to the parser. */
  Mutator(Random random, List<String> words) {
    this.random = random;
    this.words = words;
  }

  byte[] mutate(List<byte[]> corpus) {
    byte[] input = pick(corpus);
    for (int changes = 1 << random.nextInt(3); changes > 0; changes--) {
      int from = random.nextInt(input.length + 1);
      int to = Math.min(input.length, from + random.nextInt(1 << random.nextInt(5)));
      byte[] replacement = drawReplacement(Arrays.copyOfRange(input, from, to), corpus);
      input =
          Bytes.concat(
              Arrays.copyOf(input, from), replacement, Arrays.copyOfRange(input, to, input.length));
      input = Arrays.copyOf(input, Math.min(input.length, MOST_BYTES));
    }
    return input;
  }

  private byte[] drawReplacement(byte[] piece, List<byte[]> corpus) {
    switch (random.nextInt(8)) {
      case 0 -> {
        return new byte[0];
      }
      case 1 -> random.nextBytes(piece);
      case 2 -> Arrays.fill(piece, EDGE_BYTES[random.nextInt(EDGE_BYTES.length)]);
      case 3 -> {
        byte[][] copies = new byte[2 << random.nextInt(random.nextInt(20) == 0 ? 14 : 3)][];
        Arrays.fill(copies, piece);
        return Bytes.concat(copies);
      }
      case 4 -> {
        byte[] other = pick(corpus);
        int from = random.nextInt(other.length + 1);
        return Arrays.copyOfRange(other, from, Math.min(other.length, from + random.nextInt(64)));
      }
      case 5 -> {
        for (int i = 0; i < piece.length; i++) {
          boolean digit = piece[i] >= '0' && piece[i] <= '9';
          piece[i] = (byte) (digit ? '0' + random.nextInt(10) : piece[i]);
        }
      }
      default -> {
        List<String> choices = words.isEmpty() || random.nextBoolean() ? COMMON_WORDS : words;
        return pick(choices).getBytes(StandardCharsets.UTF_8);
      }
    }
    return piece;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
