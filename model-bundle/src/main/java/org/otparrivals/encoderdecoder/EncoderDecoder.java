package org.otparrivals.encoderdecoder;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.correction.Corrections;
import org.otparrivals.graph.Init;
import org.otparrivals.graph.Layers;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;

/**
 * The encoder-decoder of Bhutani, Pachal and Achar: a GRU reads the links driven, and a second
 * walks the links ahead, in both directions for {@code edb}, so that a jam further on can slow a
 * link before it.
 */
record EncoderDecoder(EncoderDecoderSettings settings, int dayDimensions) implements Network {
  @Override
  public Map<String, Node> outputs(Net net) {
    TripLinks layout = new TripLinks(settings);
    int steps = settings.linksAhead();
    Node behind = net.input(TripLinks.BEHIND, settings.linksBehind(), TripLinks.BEHIND_CHANNELS);
    Node ahead = net.input(TripLinks.AHEAD, steps, layout.aheadChannels());
    Node count = net.input(TripLinks.LINK_COUNT, 1);
    Node context =
        Corrections.withDay(net.input(TripLinks.CONTEXT, layout.contextSize()), dayDimensions);

    Node summary =
        Layers.dense("summary", net.concat(1, encode(behind), context), linkWidth()).relu();
    Packing packing = new Packing(count, steps);
    Node links =
        Layers.dense("link", packing.pack(ahead), linkWidth())
            .plusAlike(packing.repeat(Layers.dense("trip", summary, linkWidth(), Init.glorot(0.5))))
            .relu();
    Node hidden =
        Layers.dense("hidden", decode(links, summary, packing), linkWidth())
            .plusAlike(links)
            .relu();
    Node excess = packing.unpack(Layers.dense("excess", hidden, 1, Init.glorot(0.05)));
    return Map.of(Corrections.OUTPUT, excess.cumsum(1));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return Corrections.loss(
        net, Objects.requireNonNull(outputs.get(Corrections.OUTPUT)), settings.squaredLoss());
  }

  /** [batch, links, channels] to the last state, [batch, encoder width]. */
  private Node encode(Node behind) {
    Net net = behind.net();
    Node start =
        net.op(
            "Fill",
            net.stack(0, List.of(behind.rowCount(), net.integer(settings.encoderWidth()))),
            net.scalar(0));
    return new Gru("encoder", settings.encoderWidth())
        .unroll(
            behind.transpose(1, 0, 2).reshape(-1, behind.width()),
            behind.rowCount().reshape(1).tile(settings.linksBehind()),
            start)
        .getLast();
  }

  /** The decoder's states at each link, packed. */
  private Node decode(Node links, Node summary, Packing packing) {
    if (!settings.bidirectional()) {
      return walk(new Gru("forward", oneWayWidth()), links, summary, packing);
    }
    Node forward = walk(new Gru("forward", settings.decoderWidth()), links, summary, packing);
    Node backward =
        walk(
            new Gru("backward", settings.decoderWidth()), packing.reverse(links), summary, packing);
    return links.net().concat(1, forward, packing.reverse(backward));
  }

  private static Node walk(Gru gru, Node links, Node summary, Packing packing) {
    Node start = packing.sort(Layers.dense(gru.name() + "/start", summary, gru.width()).tanh());
    return links
        .net()
        .concat(0, gru.unroll(links, packing.rowsPerStep(), start))
        .reshape(-1, gru.width());
  }

  private int linkWidth() {
    return 2 * settings.decoderWidth();
  }

  /** The width at which one direction has as many parameters as two. */
  int oneWayWidth() {
    // A direction of width w has 3w² recurrent weights, and per unit five input rows and four
    // biases.
    double perUnit = 5.0 * linkWidth() + 4;
    double both = 2.0 * settings.decoderWidth() * (3 * settings.decoderWidth() + perUnit);
    return (int) Math.round((Math.sqrt(perUnit * perUnit + 12 * both) - perUnit) / 6);
  }
}
