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
    int length = x.size(1);
    int frequencies = length / 2;
    List<Node> parts =
        x.transpose(0, 2, 1).matmul(x.net().constant(fourierBasis(length))).square().split(2, 2);
    Node amplitudes =
        parts.getFirst().plus(parts.getLast()).sqrt(1e-6).mean(1); // [batch, 1, frequencies]
    Node indices = amplitudes.reshape(-1, frequencies).topIndices(x.net().integer(count));
    Node chosen = indices.oneHot(frequencies);
    return new Periods(
        indices, chosen, chosen.times(amplitudes).sum(2).reshape(-1, count).softmax());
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
