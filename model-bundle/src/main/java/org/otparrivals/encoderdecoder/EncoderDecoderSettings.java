package org.otparrivals.encoderdecoder;

import java.util.stream.IntStream;

/**
 * The sizes and inputs of {@code edb} and {@code edu}.
 *
 * @param linksBehind how many of the links driven the encoder reads
 * @param linksAhead how far the decoder is unrolled; links beyond take their usual times
 * @param decoderWidth of each direction; a one-way decoder is widened to as many parameters
 * @param conditions whether it also sees what the paper's form does not: usual times and delays,
 *     several recent vehicles, the city's pace, and the vehicle's place in its link and speed
 * @param squaredLoss whether it minimises the squared error of the arrivals or the absolute one
 */
public record EncoderDecoderSettings(
    boolean bidirectional,
    int linksBehind,
    int linksAhead,
    int encoderWidth,
    int decoderWidth,
    boolean conditions,
    boolean squaredLoss) {
  public EncoderDecoderSettings {
    if (IntStream.of(linksBehind, linksAhead, encoderWidth, decoderWidth)
        .anyMatch(size -> size < 1)) {
      throw new IllegalArgumentException("sizes must be at least 1");
    }
  }

  /** The paper's own inputs, with the squared error. */
  public static EncoderDecoderSettings paper(boolean bidirectional) {
    return new EncoderDecoderSettings(bidirectional, 10, 64, 12, 16, false, true);
  }
}
