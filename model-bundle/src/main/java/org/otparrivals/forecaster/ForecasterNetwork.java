package org.otparrivals.forecaster;

import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.otparrivals.arrivalnet.WindowEncoder;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;
import org.otparrivals.stacking.QuantileHead;

/**
 * One of the forecaster's networks: an encoder of the stops behind, a bidirectional decoder over
 * the rest of the trip, and the quantiles of each step's arrival and departure. Every size but the
 * batch is fixed, and no operation's shape depends on the data.
 *
 * @param name keeps its weights apart from those of the networks that it is averaged with
 */
record ForecasterNetwork(String name, ForecasterSettings settings, int dayDimensions)
    implements Network {
  /** [batch, steps, 2 * levels], the arrival's first, in scales from the base. */
  static final String QUANTILES = "quantiles";

  /** With more, the decoder's running product would leave the range of a float. */
  static final int MOST_STEPS = 32;

  /** An open gate keeps e to the minus this of the state. */
  private static final double FORGETTING = 2;

  private static final int WINDOW_WIDTH = 12;

  @Override
  public Map<String, Node> outputs(Net net) {
    int steps = settings.stepsAhead();
    int width = settings.width();
    Node present = net.input(TripInputs.PRESENT, steps, 1).reshape(-1, 1);
    Node agency = withAgencyDropout(stepInput(net, TripInputs.AGENCY));
    Node own = stepInput(net, TripInputs.STEPS).reshape(-1, TripInputs.width(TripInputs.STEPS));

    Node summary = encode(net);
    // What the links ahead say counts for more or less by the state of the trip.
    Node gain = Layers.dense(name + "/gain", summary, width, Init.glorot(0.2)).plus(1);

    // [batch * steps, width] from here on.
    Node links =
        dense("step", own, width)
            .plusAlike(dense("agency", agency.slice(1, 1, agency.width() - 1), width))
            .reshape(-1, steps, width)
            .times(gain.reshape(-1, 1, width))
            .plus(summary.reshape(-1, 1, width))
            .reshape(-1, width)
            .relu();
    Node hidden =
        dense("merge", links, width).plusAlike(walk("forward", links, present, x -> x.cumsum(1)));
    if (settings.backward()) {
      hidden = hidden.plusAlike(walk("backward", links, present, x -> x.cumsumFromEnd(1)));
    }
    hidden = hidden.relu();
    hidden = dense("hidden", hidden, width).relu().plusAlike(hidden);

    Node anchors =
        net.concat(
            1,
            stepInput(net, TripInputs.ANCHORS).reshape(-1, TripInputs.width(TripInputs.ANCHORS)),
            agency.slice(1, 0, 1));
    Node quantiles =
        QuantileHead.quantiles(medians(hidden, anchors), head("gaps", hidden, QuantileHead.GAPS));
    return Map.of(QUANTILES, quantiles.reshape(-1, steps, 2 * Distribution.LEVELS));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return QuantileHead.pinball(
        Objects.requireNonNull(outputs.get(QUANTILES)),
        net.input(TripExamples.OUTCOMES, settings.stepsAhead(), 2),
        net.input(TripExamples.WEIGHTS, settings.stepsAhead(), 2).reshape(-1, 2));
  }

  @Override
  public double weightDecay() {
    return settings.weightDecay();
  }

  /** The stops behind, the trip's own columns and the day: [batch, width]. */
  private Node encode(Net net) {
    Node window =
        new WindowEncoder(name + "/window", settings.block(), settings.recovery())
            .encode(
                net.input(
                    TripInputs.WINDOW,
                    TripInputs.STOPS_BEHIND,
                    TripInputs.width(TripInputs.WINDOW)),
                net.input(TripInputs.KNOWN, TripInputs.STOPS_BEHIND, 1));
    Node behind = Layers.dense(name + "/behind", window, WINDOW_WIDTH, Init.glorot(0.3));
    Node trip =
        net.concat(1, net.input(TripInputs.TRIP, TripInputs.width(TripInputs.TRIP)), behind);
    if (dayDimensions > 0) {
      trip = net.concat(1, trip, net.input(TripInputs.DAY, dayDimensions));
    }
    Node hidden = dense("trip", trip, settings.width()).relu();
    Node all = net.dropout(net.concat(1, trip, hidden), settings.dropout());
    return Layers.dense(name + "/summary", all, settings.width(), Init.glorot(0.5));
  }

  /**
   * One direction of the decoder: h = exp(-2 z) h' + z c, where h' is the step before. Its gate z
   * and candidate c do not read h', so all steps come from two running sums, in place of a GRU's
   * dozen small kernels for each step.
   */
  private Node walk(String direction, Node links, Node present, UnaryOperator<Node> runningSum) {
    int units = settings.width() / 4;
    int steps = settings.stepsAhead();
    Node gate = dense(direction + "/gate", links, units).plus(-1).sigmoid().times(present);
    Node inflow =
        gate.times(dense(direction + "/candidate", links, units)).reshape(-1, steps, units);
    Node forgotten = runningSum.apply(gate.reshape(-1, steps, units)).times(FORGETTING);
    Node states = runningSum.apply(inflow.times(forgotten.exp())).times(forgotten.times(-1).exp());
    return states
        .reshape(-1, units)
        .matmul(
            links
                .net()
                .weight(name + "/" + direction + "/out", Init.GLOROT, units, settings.width()));
  }

  /** Each event's own correction, plus a learned share of the way to each anchor. */
  private Node medians(Node hidden, Node anchors) {
    Net net = hidden.net();
    int count = anchors.width();
    Floats toEvents = Floats.zeros(2 * count, 2);
    for (int share = 0; share < 2 * count; share++) {
      toEvents.values()[2 * share + share / count] = 1;
    }
    Node pulls = head("shares", hidden, 2 * count).times(net.concat(1, anchors, anchors));
    return head("medians", hidden, 2).plusAlike(pulls.matmul(net.constant(toEvents)));
  }

  /** Hides the agency from whole trips, so that the same weights serve without it. */
  private Node withAgencyDropout(Node agency) {
    Net net = agency.net();
    Node ones = agency.slice(1, 0, 1).slice(2, 0, 1).times(0).plus(1);
    Node kept = net.dropout(ones, settings.agencyDropout()).above(net.scalar(0));
    return agency.times(kept).reshape(-1, agency.width());
  }

  private Node stepInput(Net net, String input) {
    return net.input(input, settings.stepsAhead(), TripInputs.width(input));
  }

  private Node dense(String layer, Node x, int width) {
    return Layers.dense(name + "/" + layer, x, width);
  }

  private Node head(String layer, Node x, int width) {
    return Layers.dense(name + "/" + layer, x, width, Init.glorot(0.05));
  }
}
