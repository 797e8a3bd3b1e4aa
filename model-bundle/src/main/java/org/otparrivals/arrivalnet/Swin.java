package org.otparrivals.arrivalnet;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * ArrivalNet's Swin backbone: attention within the windows of the folded sequence, then within
 * windows shifted by half their side (equations 22 to 27). Each period's windows are given as a
 * mask on the sequence, which equals rolling and masking the image and lets all periods share one
 * batch.
 */
final class Swin {
  private static final float BLOCKED = -1e4f;

  /** NSATP's scale [batch, 1] and shift [batch, cells of a window] inside the softmax. */
  record AttentionRecovery(Node scale, Node shift) {}

  private final String name;
  private final ArrivalNetSettings settings;
  private final Periods periods;
  private final @Nullable AttentionRecovery recovery;
  private final Net net;
  private final int length;

  Swin(
      String name,
      ArrivalNetSettings settings,
      Periods periods,
      @Nullable AttentionRecovery recovery) {
    this.name = name;
    this.settings = settings;
    this.periods = periods;
    this.recovery = recovery;
    net = periods.shares().net();
    length = settings.length();
  }

  /** [batch, length, width] to the same. */
  Node apply(Node x) {
    Node image =
        oncePerPeriod(x.reshape(-1, length * settings.width()))
            .reshape(-1, length, settings.width());
    image = layer(name + "/window", image, 0);
    image = layer(name + "/shifted", image, settings.window() / 2);
    return image
        .reshape(-1, settings.periods(), length * settings.width())
        .times(periods.shares().reshape(-1, settings.periods(), 1))
        .sum(1)
        .reshape(-1, length, settings.width());
  }

  private Node layer(String layer, Node x, int shift) {
    Node attended = x.plus(attention(layer, Layers.layerNorm(layer + "/norm1", x), shift));
    Node hidden =
        Layers.dense(
                layer + "/mlp1", Layers.layerNorm(layer + "/norm2", attended), 2 * settings.width())
            .relu();
    return attended.plus(Layers.dense(layer + "/mlp2", hidden, settings.width(), Init.glorot(0.3)));
  }

  private Node attention(String layer, Node x, int shift) {
    int depth = settings.width() / settings.heads();
    Function<String, Node> heads =
        part ->
            Layers.dense(layer + "/" + part, x, settings.width())
                .reshape(-1, length, settings.heads(), depth)
                .transpose(0, 2, 1, 3);
    Node query = heads.apply("query").times(1 / Math.sqrt(depth));
    Node offsets = ofEachPeriod(masks(shift));
    if (recovery != null) { // NSATP's equation 35
      query = query.times(oncePerPeriod(recovery.scale()).reshape(-1, 1, 1, 1));
      Node byCell =
          oncePerPeriod(recovery.shift())
              .reshape(-1, 1, recovery.shift().width())
              .times(1 / Math.sqrt(depth));
      offsets = offsets.plus(byCell.batchMatmul(ofEachPeriod(cellsInWindow(shift)), true));
    }
    Node scores =
        query.batchMatmul(heads.apply("key"), true).plus(offsets.reshape(-1, 1, length, length));
    Node mixed =
        scores
            .softmax()
            .batchMatmul(heads.apply("value"), false)
            .transpose(0, 2, 1, 3)
            .reshape(-1, length, settings.width());
    return Layers.dense(layer + "/merge", mixed, settings.width(), Init.glorot(0.3));
  }

  /** [batch, n] to [batch * k, n]. */
  private Node oncePerPeriod(Node x) {
    return x.tile(1, settings.periods()).reshape(-1, x.width());
  }

  private Node ofEachPeriod(Floats byFrequency) {
    return net.constant(byFrequency).gather(periods.indices().reshape(-1));
  }

  /** [frequencies, length, length]: 0 between two stops in one window. */
  private Floats masks(int shift) {
    int[] all = Periods.list(length);
    Floats masks = Floats.zeros(all.length, length, length);
    for (int i = 0; i < masks.values().length; i++) {
      int period = all[i / (length * length)];
      int query = i / length % length;
      int key = i % length;
      boolean together =
          windowOf(query / period, shift) == windowOf(key / period, shift)
              && windowOf(query % period, shift) == windowOf(key % period, shift);
      masks.values()[i] = together ? 0 : BLOCKED;
    }
    return masks;
  }

  /** [frequencies, length, cells of a window]: one-hot, where in its window each stop lies. */
  private Floats cellsInWindow(int shift) {
    int side = settings.window();
    int[] all = Periods.list(length);
    Floats cells = Floats.zeros(all.length, length, side * side);
    for (int i = 0; i < all.length * length; i++) {
      int period = all[i / length];
      int stop = i % length;
      int cell =
          Math.floorMod(stop / period - shift, side) * side
              + Math.floorMod(stop % period - shift, side);
      cells.values()[i * side * side + cell] = 1;
    }
    return cells;
  }

  private int windowOf(int coordinate, int shift) {
    return Math.floorDiv(coordinate - shift, settings.window());
  }
}
