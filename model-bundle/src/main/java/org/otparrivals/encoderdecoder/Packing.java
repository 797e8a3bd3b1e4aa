package org.otparrivals.encoderdecoder;

import java.util.List;
import java.util.stream.IntStream;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Node;

/**
 * Lays sequences of different lengths out step by step, the longest first, so that each step of a
 * recurrent layer works only on the trips that have a link left. The longest is run for all steps,
 * since oneDNN fails on no rows; its extra steps come after its real ones in both directions.
 */
final class Packing {
  private final int steps;
  private final Node batch;
  private final Node mask;
  private final Node order;
  private final Node rowsPerStep;
  private final Node trips;
  private final Node cells;
  private final Node mirrored;

  /** {@code lengths} is [batch, 1], each from 1 to {@code steps}. */
  Packing(Node lengths, int steps) {
    Net net = lengths.net();
    this.steps = steps;
    batch = lengths.rowCount();
    order = lengths.reshape(-1).topIndices(batch);
    Node sorted = lengths.reshape(-1).gather(order);
    Floats stepNumbers = Floats.zeros(steps, 1);
    IntStream.range(0, steps).forEach(step -> stepNumbers.values()[step] = step);
    Node longest = net.op("OneHot", net.integer(0), batch, net.scalar(1), net.scalar(0));
    mask = lengths.above(net.constant(stepNumbers).reshape(steps));
    Node active = sorted.above(net.constant(stepNumbers)).max(longest); // [steps, batch]
    rowsPerStep = active.sum(1).reshape(steps).toInt();
    List<Node> stepAndRank = active.whereNonZero().unstack(1);
    Node step = stepAndRank.getFirst();
    Node rank = stepAndRank.getLast();
    trips = order.gather(rank);
    cells = trips.times(net.integer(steps)).plus(step);
    Node fromEnd =
        net.op(
            "FloorMod",
            sorted.toInt().gather(rank).minus(step).minus(net.integer(1)),
            net.integer(steps));
    mirrored = rowsPerStep.cumsum(0).minus(rowsPerStep).gather(fromEnd).plus(rank);
  }

  Node rowsPerStep() {
    return rowsPerStep;
  }

  /** [batch, n] in the order of the first step's rows. */
  Node sort(Node byTrip) {
    return byTrip.gather(order);
  }

  /** [batch, steps, n] to [packed, n]. */
  Node pack(Node sequences) {
    return sequences.reshape(-1, sequences.width()).gather(cells);
  }

  /** [batch, n] to [packed, n]: each trip's row at each of its steps. */
  Node repeat(Node byTrip) {
    return byTrip.gather(trips);
  }

  /** Turns each sequence round; doing so twice restores it. */
  Node reverse(Node packed) {
    return packed.gather(mirrored);
  }

  /** [packed, 1] to [batch, steps], with zeros past a trip's length. */
  Node unpack(Node packed) {
    return packed
        .scatter(cells, batch.times(packed.net().integer(steps)))
        .reshape(-1, steps)
        .times(mask);
  }
}
