package org.otparrivals.arrivalnet;

import java.util.List;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Node;

/**
 * ArrivalNet's 2D block and NSATP's recovery as an encoder of the stops behind, for a network with
 * a decoder of its own. Equation numbers are ArrivalNet's.
 *
 * @param block whether the 2D block is there
 * @param recovers whether the recovery is
 */
public record WindowEncoder(String name, boolean block, boolean recovers) {
  /** The columns of a stop behind: the paper's five, and what the link took beyond its usual. */
  public static final List<String> COLUMNS =
      List.of("link_length", "scheduled_run", "delay", "signal", "usual_time", "link_excess");

  private static final int WIDTH = 8;
  private static final int KERNELS = 2;
  private static final int PERIODS = 3;
  private static final int RECOVERY_WIDTH = 32;

  /** From [batch, stops, columns] and its mask [batch, stops, 1] to [batch, stops * width]. */
  public Node encode(Node window, Node known) {
    int stops = window.size(1);

    // Equations 5 to 7, over the stops that are known.
    Node share = known.over(known.sum(1).max(window.net().scalar(1)));
    Node mean = window.times(share).sum(1);
    Node centred = window.minus(mean);
    Node deviation = centred.square().times(share).sum(1).sqrt(ArrivalNet.LEAST_VARIANCE);
    Node normalised = window.net().concat(2, centred.over(deviation).times(known), known);

    Node x = Layers.dense(name + "/value", normalised, WIDTH);
    if (block) {
      var inception = new Inception(x.net(), name + "/block", stops, WIDTH, KERNELS);
      x = x.plusAlike(inception.denseForm(x, Periods.sharesOfAll(x, PERIODS))); // Equation 28.
    }
    x = x.reshape(-1, stops * WIDTH);
    if (!recovers) {
      return x;
    }
    Recovery recovery = new Recovery(window, mean, deviation, RECOVERY_WIDTH);
    return x.times(recovery.scale(name + "/recovery"))
        .plusAlike(recovery.shift(name + "/recovery", stops * WIDTH));
  }
}
