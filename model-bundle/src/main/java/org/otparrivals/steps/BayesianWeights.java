package org.otparrivals.steps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * Weights that are normal distributions, and some draws of them (the thesis's 3.3.2). Every draw is
 * one row of the first axis, so that all of them run as one batch.
 */
final class BayesianWeights {
  /** The scale-mixture prior of equation 10: π, σ₁ and σ₂. */
  static final double WIDE_SHARE = 0.5;

  static final double WIDE_DEVIATION = 1;
  static final double NARROW_DEVIATION = 0.05;

  private static final Init FIRST_RHO = Init.constant(-5);

  private final Net net;
  private final int draws;
  private final boolean fixed;
  private final Map<String, Node> drawn = new HashMap<>();
  private final List<Node> divergences = new ArrayList<>();

  private BayesianWeights(Net net, int draws, boolean fixed) {
    this.net = net;
    this.draws = draws;
    this.fixed = fixed;
  }

  /** One draw, new at each training step; the means in validation. */
  static BayesianWeights forTraining(Net net) {
    return new BayesianWeights(net, 1, false);
  }

  /** Draws that are always the same, so that an answer depends on its input alone. */
  static BayesianWeights forServing(Net net, int draws) {
    return new BayesianWeights(net, draws, true);
  }

  /** The ε of a weight's served draws, [draws, size]. They come in opposite pairs. */
  static float[] fixedNoise(String name, int draws, int size) {
    Random random = new Random(name.hashCode());
    float[] noise = new float[draws * size];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = i / size % 2 == 0 ? (float) random.nextGaussian() : -noise[i - size];
    }
    return noise;
  }

  int draws() {
    return draws;
  }

  /** [draws, rows, in] to [draws, rows, width], without a bias. */
  Node apply(String name, Node x, int width, Init init) {
    return x.batchMatmul(draw(name, init, x.width(), width), false);
  }

  Node dense(String name, Node x, int width, Init init) {
    return apply(name + "/kernel", x, width, init).plus(draw(name + "/bias", Init.ZEROS, 1, width));
  }

  /** log q(w) - log P(w) of the weights drawn so far, but for a constant (equation 9). */
  Node divergence() {
    return net.sum(divergences);
  }

  private Node draw(String name, Init init, int rows, int columns) {
    return drawn.computeIfAbsent(
        name,
        _ -> {
          Node mean = net.weight(name + "/mu", init, rows, columns).reshape(1, rows, columns);
          Node deviation = net.weight(name + "/rho", FIRST_RHO, rows, columns).softplus();
          Node noise =
              fixed
                  ? net.constant(
                      new Floats(fixedNoise(name, draws, rows * columns), draws, rows, columns))
                  : net.noiseLike(mean);
          Node weights = mean.plus(deviation.times(noise));
          if (!fixed) {
            divergences.add(deviation.log().plus(logPrior(weights)).sumAll().times(-1));
          }
          return weights;
        });
  }

  /** The mixture's log as the wide part's plus a softplus, which cannot underflow. */
  private static Node logPrior(Node weights) {
    Node wide = logNormal(weights, WIDE_SHARE, WIDE_DEVIATION);
    Node narrow = logNormal(weights, 1 - WIDE_SHARE, NARROW_DEVIATION);
    return wide.plus(narrow.minus(wide).softplus());
  }

  private static Node logNormal(Node weights, double share, double deviation) {
    return weights.square().times(-0.5 / (deviation * deviation)).plus(Math.log(share / deviation));
  }
}
