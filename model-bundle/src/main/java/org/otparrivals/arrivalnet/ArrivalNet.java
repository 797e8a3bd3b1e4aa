package org.otparrivals.arrivalnet;

import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;

/**
 * ArrivalNet (Li, Wolf and Wang): the window of past stops is normalised, stretched over the stops
 * ahead, and read as images folded by its strongest periods. Equation numbers are that paper's.
 *
 * @param recovers whether NSATP's scale and shift (Li, Yang and Wang) are added
 */
public record ArrivalNet(
    ArrivalNetSettings settings, Backbone backbone, boolean recovers, int dayDimensions)
    implements Network {
  /** Keeps a constant window, whose deviation is zero, finite. */
  static final double LEAST_VARIANCE = 1e-4;

  @Override
  public Map<String, Node> outputs(Net net) {
    Node window = net.input(StopWindow.WINDOW, settings.stopsBehind(), StopWindow.CHANNELS);
    Node known = net.input(StopWindow.KNOWN, settings.stopsBehind(), 1);
    Node context =
        Corrections.withDay(
            net.input(StopWindow.CONTEXT, StopWindow.contextSize(settings)), dayDimensions);

    // Equations 5 to 7, over the stops that are known.
    Node share = known.over(known.sum(1).max(net.scalar(1)));
    Node mean = window.times(share).sum(1);
    Node deviation = window.minus(mean).square().times(share).sum(1).sqrt(LEAST_VARIANCE);
    Node normalised = window.minus(mean).over(deviation).times(known);

    Node x = embed(net.concat(2, normalised, known, repeat(context, settings.stopsBehind())));
    if (settings.roadAhead()) {
      x = x.plus(embedRoadAhead(context));
    }
    x =
        blocks(
            x, recovers ? new Recovery(window, mean, deviation, settings.recoveryWidth()) : null);
    Node y =
        Layers.dense(
                "output",
                x.slice(1, settings.stopsBehind(), settings.stopsAhead()),
                1,
                Init.glorot(0.1))
            .reshape(-1, settings.stopsAhead()); // Equation 31.
    if (settings.roadAhead()) {
      return Map.of(Corrections.OUTPUT, y.cumsum(1));
    }
    Node delay = y.times(ofDelay(deviation)).plus(ofDelay(mean)); // Equation 8.
    return Map.of(
        Corrections.OUTPUT, delay.minus(net.input(StopWindow.USUAL_DELAY, settings.stopsAhead())));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return Corrections.loss(
        net, Objects.requireNonNull(outputs.get(Corrections.OUTPUT)), settings.squaredLoss());
  }

  /** Equations 9 to 12: [batch, behind, channels] to [batch, behind + ahead, width]. */
  private Node embed(Node features) {
    Net net = features.net();
    Node padded = features.pad(1, 1, 1);
    Node neighbours =
        net.concat(
            2,
            IntStream.range(0, 3)
                .mapToObj(from -> padded.slice(1, from, settings.stopsBehind()))
                .toList());
    Node encoded =
        Layers.dense("value", neighbours, settings.width()).plus(net.constant(positions()));
    return Layers.dense("stretch", encoded.transpose(0, 2, 1), settings.length(), Init.glorot(0.3))
        .transpose(0, 2, 1);
  }

  private Floats positions() {
    int width = settings.width();
    Floats positions = Floats.zeros(settings.stopsBehind(), width);
    for (int i = 0; i < positions.values().length; i++) {
      int stop = i / width;
      int channel = i % width;
      double angle =
          stop / Math.pow(2.0 * settings.stopsBehind(), (channel - channel % 2) / (double) width);
      positions.values()[i] = (float) (channel % 2 == 0 ? Math.sin(angle) : Math.cos(angle));
    }
    return positions;
  }

  /** Beyond the paper: each link ahead is added at the place of its stop. */
  private Node embedRoadAhead(Node context) {
    Net net = context.net();
    Node links =
        net.concat(
            2,
            net.input(StopWindow.AHEAD, settings.stopsAhead(), StopWindow.AHEAD_CHANNELS),
            repeat(context, settings.stopsAhead()));
    Node hidden = Layers.dense("ahead1", links, 2 * settings.width()).relu();
    return Layers.dense("ahead2", hidden, settings.width()).pad(1, settings.stopsBehind(), 0);
  }

  /** The residual 2D blocks (equation 28), and NSATP's compensation after the last. */
  private Node blocks(Node embedded, @Nullable Recovery recovery) {
    Swin.AttentionRecovery inSoftmax =
        recovery == null || backbone != Backbone.SWIN
            ? null
            : new Swin.AttentionRecovery(
                recovery.scale("attention"),
                recovery.shift("attention", settings.window() * settings.window()));
    Node x = embedded;
    for (int block = 0; block < settings.blocks(); block++) {
      String name = "block" + block;
      Periods periods = Periods.of(x, settings.periods());
      x =
          x.plus(
              switch (backbone) {
                case CNN -> new Inception(x.net(), name, settings).matrixForm(x, periods);
                case LITERAL_CNN -> new Inception(x.net(), name, settings).literal(x, periods);
                case SWIN -> new Swin(name, settings, periods, inSoftmax).apply(x);
              });
    }
    if (recovery == null) {
      return x;
    }
    int shifted = backbone == Backbone.SWIN ? 1 : settings.length();
    return x.times(recovery.scale("recovery").reshape(-1, 1, 1))
        .plus(
            recovery
                .shift("recovery", shifted * settings.width())
                .reshape(-1, shifted, settings.width()));
  }

  private static Node repeat(Node context, int stops) {
    return context.tile(1, stops).reshape(-1, stops, context.width());
  }

  private static Node ofDelay(Node statistic) {
    return statistic.slice(2, StopWindow.DELAY_CHANNEL, 1).reshape(-1, 1);
  }
}
