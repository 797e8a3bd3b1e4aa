package org.otparrivals.forecaster;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.Node;

/** The graph that is served: the mean of networks that were trained apart. */
record AveragedNetworks(List<ForecasterNetwork> networks) implements Network {
  static AveragedNetworks of(ForecasterSettings settings, int dayDimensions) {
    return new AveragedNetworks(
        IntStream.range(0, settings.networks())
            .mapToObj(index -> new ForecasterNetwork("network" + index, settings, dayDimensions))
            .toList());
  }

  @Override
  public Map<String, Node> outputs(Net net) {
    List<Node> quantiles =
        networks.stream()
            .map(one -> Objects.requireNonNull(one.outputs(net).get(ForecasterNetwork.QUANTILES)))
            .toList();
    return Map.of(ForecasterNetwork.QUANTILES, net.sum(quantiles).times(1.0 / networks.size()));
  }

  @Override
  public Node loss(Net net, Map<String, Node> outputs) {
    return networks.getFirst().loss(net, outputs);
  }
}
