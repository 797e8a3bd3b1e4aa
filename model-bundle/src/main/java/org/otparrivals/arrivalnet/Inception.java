package org.otparrivals.arrivalnet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * ArrivalNet's CNN backbone: the sequence is folded into rows of one period and goes through two
 * layers of parallel kernels (equations 18 to 21), and the periods' results are mixed (equation
 * 30).
 */
final class Inception {
  private final Net net;
  private final String name;
  private final int length;
  private final int width;
  private final int kernels;

  Inception(Net net, String name, ArrivalNetSettings settings) {
    this(net, name, settings.length(), settings.width(), settings.kernels());
  }

  Inception(Net net, String name, int length, int width, int kernels) {
    this.net = net;
    this.name = name;
    this.length = length;
    this.width = width;
    this.kernels = kernels;
  }

  /** As in the paper: for each frequency, a convolution with each kernel. */
  Node literal(Node x, Periods periods) {
    int[] all = Periods.list(length);
    List<Node> results = new ArrayList<>();
    for (int frequency = 0; frequency < all.length; frequency++) {
      int period = all[frequency];
      int cells = cells(period);
      results.add(
          route(
              x,
              periods,
              frequency,
              1,
              some -> {
                Node image =
                    some.reshape(-1, length, width)
                        .pad(1, 0, cells - length)
                        .reshape(-1, cells / period, period, width);
                return convolve(1, convolve(0, image).relu())
                    .reshape(-1, cells * width)
                    .slice(1, 0, length * width);
              }));
    }
    return net.sum(results).reshape(-1, length, width);
  }

  /**
   * The same function, many times faster. A layer's kernels add up to one, and on so small an image
   * that one is a dense matrix for each period. Frozen, the matrices are constants.
   */
  Node matrixForm(Node x, Periods periods) {
    int[] all = Periods.list(length);
    Node firstKernel = foldedKernel(0);
    Node secondKernel = foldedKernel(1);
    List<Node> results = new ArrayList<>();
    int frequency = 0;
    while (frequency < all.length) {
      int period = all[frequency];
      int cells = cells(period);
      int sharing = (int) Arrays.stream(all).filter(other -> other == period).count();
      results.add(
          route(
              x,
              periods,
              frequency,
              sharing,
              some ->
                  some.matmul(matrix(firstKernel, period, length, cells))
                      .plusBias(bias(0).tile(cells))
                      .relu()
                      .matmul(matrix(secondKernel, period, cells, length))
                      .plusBias(bias(1).tile(length))));
      frequency += sharing;
    }
    return net.sum(results).reshape(-1, length, width);
  }

  /**
   * The same function again, with no size that depends on the data: every sample goes through every
   * period, side by side in two matrices, and the periods that it did not choose count for nothing.
   *
   * @param shares [batch, frequencies], from {@link Periods#sharesOfAll}
   */
  Node denseForm(Node x, Node shares) {
    int[] all = Periods.list(length);
    Node firstKernel = foldedKernel(0);
    Node secondKernel = foldedKernel(1);
    int[] periods = Arrays.stream(all).distinct().toArray();
    int allCells = Arrays.stream(periods).map(this::cells).sum();
    Floats toCells = Floats.zeros(all.length, allCells * width);
    List<Node> firsts = new ArrayList<>();
    List<Node> seconds = new ArrayList<>();
    int at = 0;
    for (int period : periods) {
      firsts.add(matrix(firstKernel, period, length, cells(period)));
      seconds.add(matrix(secondKernel, period, cells(period), length));
      for (int frequency = 0; frequency < all.length; frequency++) {
        int from = (frequency * allCells + at) * width;
        Arrays.fill(
            toCells.values(), from, from + cells(period) * width, all[frequency] == period ? 1 : 0);
      }
      at += cells(period);
    }
    return x.reshape(-1, length * width)
        .matmul(net.concat(1, firsts))
        .plusBias(bias(0).tile(allCells))
        .relu()
        .times(shares.matmul(net.constant(toCells)))
        .matmul(net.concat(0, seconds))
        .plusBias(bias(1).tile(length))
        .reshape(-1, length, width);
  }

  /**
   * Sends the samples that chose any of some frequencies through {@code layers}, by their share.
   */
  private Node route(Node x, Periods periods, int from, int count, UnaryOperator<Node> layers) {
    Node chosen =
        periods.chosen().slice(2, from, count).sum(2).reshape(-1, periods.shares().width());
    // The first sample always goes along, with a share of 0 if need be: oneDNN fails on no rows.
    Node first = net.op("OneHot", net.integer(0), x.rowCount(), net.scalar(1), net.scalar(0));
    Node rows = chosen.sum(1).reshape(-1).plus(first).whereNonZero().reshape(-1);
    Node share = chosen.times(periods.shares()).sum(1).gather(rows);
    return layers
        .apply(x.reshape(-1, length * width).gather(rows))
        .times(share)
        .scatter(rows, x.rowCount());
  }

  private int cells(int period) {
    return Math.ceilDiv(length, period) * period;
  }

  private Node convolve(int layer, Node image) {
    return net.sum(
            IntStream.range(0, kernels)
                .mapToObj(reach -> image.conv2d(kernel(layer, reach)))
                .toList())
        .plusBias(bias(layer));
  }

  /**
   * [side * side * width + 1, width]; the last row is zeros, for cells out of the kernel's reach.
   */
  private Node foldedKernel(int layer) {
    List<Node> centred = new ArrayList<>();
    for (int reach = 0; reach < kernels; reach++) {
      int margin = kernels - 1 - reach;
      centred.add(kernel(layer, reach).pad(0, margin, margin).pad(1, margin, margin));
    }
    return net.sum(centred).reshape(-1, width).pad(0, 0, 1);
  }

  /** [inputs * width, outputs * width]: what each cell of the image gives to each other. */
  private Node matrix(Node kernel, int period, int inputs, int outputs) {
    int side = 2 * kernels - 1;
    int[] rows = new int[inputs * width * outputs];
    for (int in = 0; in < inputs; in++) {
      for (int out = 0; out < outputs; out++) {
        int down = in / period - out / period + kernels - 1;
        int across = in % period - out % period + kernels - 1;
        boolean reached = down >= 0 && down < side && across >= 0 && across < side;
        for (int channel = 0; channel < width; channel++) {
          rows[(in * width + channel) * outputs + out] =
              reached ? (down * side + across) * width + channel : side * side * width;
        }
      }
    }
    return kernel.gather(net.ints(rows)).reshape(inputs * width, outputs * width);
  }

  private Node kernel(int layer, int reach) {
    int side = 2 * reach + 1;
    return net.weight(
        name + "/layer" + layer + "/kernel" + side,
        Init.glorot(1.0 / kernels),
        side,
        side,
        width,
        width);
  }

  private Node bias(int layer) {
    return net.weight(name + "/layer" + layer + "/bias", Init.ZEROS, width);
  }
}
