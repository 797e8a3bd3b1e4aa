package org.otparrivals.arrivalnet;

import java.util.stream.IntStream;

/**
 * The sizes and inputs of ArrivalNet and NSATP.
 *
 * @param periods how many of the strongest frequencies each block folds by
 * @param kernels how many inception kernels, of sizes 1, 3, 5 and so on
 * @param window the side of Swin's windows
 * @param recoveryWidth the width of NSATP's two hidden layers
 * @param roadAhead whether it also sees the links ahead and corrects their usual times; the papers'
 *     form does not
 * @param squaredLoss whether it minimises the squared error, as in the papers, or the absolute one
 */
public record ArrivalNetSettings(
    int stopsBehind,
    int stopsAhead,
    int width,
    int blocks,
    int periods,
    int kernels,
    int window,
    int heads,
    int recoveryWidth,
    boolean roadAhead,
    boolean squaredLoss) {
  public static final ArrivalNetSettings DEFAULT =
      new ArrivalNetSettings(10, 10, 16, 2, 3, 6, 2, 2, 128, true, false);

  public ArrivalNetSettings {
    if (IntStream.of(
            stopsBehind, stopsAhead, width, blocks, periods, kernels, window, heads, recoveryWidth)
        .anyMatch(size -> size < 1)) {
      throw new IllegalArgumentException("sizes must be at least 1");
    }
    if (periods > (stopsBehind + stopsAhead) / 2) {
      throw new IllegalArgumentException(
          "periods must be at most half of stopsBehind plus stopsAhead");
    }
    if (width % heads != 0) {
      throw new IllegalArgumentException("width must be a multiple of heads");
    }
  }

  /** The papers' own form. */
  public static ArrivalNetSettings paper(int stopsAhead) {
    return new ArrivalNetSettings(10, stopsAhead, 16, 2, 3, 6, 2, 2, 128, false, true);
  }

  int length() {
    return stopsBehind + stopsAhead;
  }
}
