package org.otparrivals.arrivalnet;

import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Node;

/**
 * The strongest frequencies of each sample (ArrivalNet's equations 13 to 17 and 29). They are
 * chosen sample by sample, so that an answer never depends on its batch.
 *
 * @param indices [batch, k]: each frequency minus 1, as int32
 * @param chosen the same, one-hot: [batch, k, frequencies]
 * @param shares [batch, k]: the softmax of their amplitudes
 */
record Periods(Node indices, Node chosen, Node shares) {
  /** {@code x} is [batch, length, width]. */
  static Periods of(Node x, int count) {
    int frequencies = x.size(1) / 2;
    Node amplitudes = amplitudes(x);
    Node indices = amplitudes.reshape(-1, frequencies).topIndices(x.net().integer(count));
    Node chosen = indices.oneHot(frequencies);
    return new Periods(
        indices, chosen, chosen.times(amplitudes).sum(2).reshape(-1, count).softmax());
  }

  /**
   * The same shares as [batch, frequencies], with 0 for those not chosen. It ranks by comparing
   * floats, since a GPU hands int32 indices back to the host.
   */
  static Node sharesOfAll(Node x, int count) {
    int frequencies = x.size(1) / 2;
    Node amplitudes = amplitudes(x);
    Node stronger = amplitudes.above(amplitudes.reshape(-1, frequencies, 1)).sum(2);
    Node passedOver = stronger.reshape(-1, frequencies).above(x.net().scalar(count - 0.5));
    return amplitudes.reshape(-1, frequencies).minus(passedOver.times(1e4)).softmax();
  }

  /** [batch, 1, frequencies]. */
  private static Node amplitudes(Node x) {
    Node basis = x.net().constant(fourierBasis(x.size(1)));
    List<Node> parts = x.transpose(0, 2, 1).matmul(basis).square().split(2, 2);
    return parts.getFirst().plus(parts.getLast()).sqrt(1e-6).mean(1);
  }

  /** The period of each frequency from 1 to half the length. */
  static int[] list(int length) {
    return IntStream.rangeClosed(1, length / 2).map(frequency -> length / frequency).toArray();
  }

  /** The FFT has no gradient, so the transform is a matrix: the cosines, then the sines. */
  private static Floats fourierBasis(int length) {
    int frequencies = length / 2;
    Floats basis = Floats.zeros(length, 2 * frequencies);
    for (int t = 0; t < length; t++) {
      for (int f = 0; f < frequencies; f++) {
        double angle = 2 * Math.PI * (f + 1) * t / length;
        basis.values()[2 * frequencies * t + f] = (float) Math.cos(angle);
        basis.values()[2 * frequencies * t + frequencies + f] = (float) Math.sin(angle);
      }
    }
    return basis;
  }
}
