package org.otparrivals.steps;

import static org.otparrivals.steps.StepWindow.STEPS_AHEAD;

import java.util.List;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/** The inputs of {@link StepLayout} in a graph, and what the three networks do alike with them. */
record StepInputs(Net net, StepLayout layout) {
  /** Small at the start, so that training begins from the usual times. */
  static final Init HEAD = Init.glorot(0.1);

  /** One [batch, links, channels] for each unrolled step. */
  List<Node> past() {
    return net.input(
            StepLayout.PAST, layout.links(), layout.unrolledSteps(), StepLayout.PAST_CHANNELS)
        .unstack(2);
  }

  /** One [batch, links, channels] for each step ahead. */
  List<Node> ahead() {
    return net.input(StepLayout.AHEAD, layout.links(), STEPS_AHEAD, StepLayout.AHEAD_CHANNELS)
        .unstack(2);
  }

  /** [batch, links, 1] */
  Node scale() {
    return net.input(StepLayout.SCALE, layout.links(), 1);
  }

  /** [batch, links, 3] */
  Node target() {
    return net.input(StepLayout.TARGET, layout.links(), STEPS_AHEAD);
  }

  /** [batch, links, 3]: each target's scale, or 0 where it does not count. */
  Node countedScale() {
    return net.input(StepLayout.WEIGHT, layout.links(), STEPS_AHEAD).times(scale());
  }

  /** How many values {@link #mean} takes for a link and step. */
  static int meanWidth(boolean shortcuts) {
    return 1 + (shortcuts ? StepLayout.SHORTCUT_CHANNELS : 0);
  }

  /**
   * The excess [..., links, 3] from a head [..., links, 3, width]: its first value, plus each
   * further one times a recent excess. A state bounded by tanh alone could not repeat an excess
   * larger than any in training.
   */
  Node mean(Node head) {
    int axis = head.lastAxis();
    Node mean = head.slice(axis, 0, 1);
    if (head.width() > 1) {
      Node shortcuts =
          net.input(
              StepLayout.SHORTCUTS, layout.links(), STEPS_AHEAD, StepLayout.SHORTCUT_CHANNELS);
      mean = mean.plus(head.slice(axis, 1, head.width() - 1).times(shortcuts).sum(axis));
    }
    return mean.unstack(axis).getFirst();
  }

  /**
   * The links' squared errors in seconds and that of their sum, each against the links' variance.
   */
  Node squaredError(Node mean) {
    Node errors = target().minus(mean).times(countedScale());
    return errors
        .square()
        .sum(1)
        .plus(errors.sum(1).square())
        .over(variance())
        .meanAll()
        .times(0.5);
  }

  /**
   * [batch, 1, 3]: the variance of the counted links' sum, were each of its scale and independent.
   */
  Node variance() {
    return countedScale().square().sum(1).plus(1);
  }
}
