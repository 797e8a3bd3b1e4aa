package org.otparrivals.benchmarks.fuzz;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/**
 * A parser, as the fuzzer sees it.
 *
 * @param samples valid inputs to start from
 * @param words worth inserting
 * @param refusal the exception by which the parser gives a clear error
 */
record Target(
    List<byte[]> samples, List<String> words, Class<? extends Exception> refusal, Parse parse) {
  interface Parse {
    void run(byte[] input) throws Exception;
  }

  static List<byte[]> utf8(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
  }
}
