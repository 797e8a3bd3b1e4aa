package org.otparrivals.graph;

/** The layers that several networks use. Each keeps its weights under its name. */
public final class Layers {
  private static final double NORM_EPSILON = 1e-5;

  private Layers() {}

  /** A linear layer on the last axis. */
  public static Node dense(String name, Node x, int width) {
    return dense(name, x, width, Init.GLOROT);
  }

  public static Node dense(String name, Node x, int width, Init init) {
    Net net = x.net();
    return x.matmul(net.weight(name + "/kernel", init, x.width(), width))
        .plusBias(net.weight(name + "/bias", Init.ZEROS, width));
  }

  /** Normalises the last axis. */
  public static Node layerNorm(String name, Node x) {
    Net net = x.net();
    Node centred = x.minus(x.mean(x.lastAxis()));
    return centred
        .over(centred.square().mean(x.lastAxis()).sqrt(NORM_EPSILON))
        .times(net.weight(name + "/gain", Init.constant(1), x.width()))
        .plusBias(net.weight(name + "/bias", Init.ZEROS, x.width()));
  }

  /** The mean of {@code values} by {@code weights}, of the same shape; 0 if those are all 0. */
  public static Node weightedMean(Node values, Node weights) {
    return values.times(weights).sumAll().over(weights.sumAll().plus(1e-6));
  }
}
