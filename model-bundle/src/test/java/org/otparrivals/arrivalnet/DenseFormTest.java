package org.otparrivals.arrivalnet;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.Net;
import org.otparrivals.graph.Network;
import org.otparrivals.graph.NetworkChecks;
import org.otparrivals.graph.Node;
import org.otparrivals.graph.SavedModels;

class DenseFormTest {
  private static final class BothForms implements Network {
    @Override
    public Map<String, Node> outputs(Net net) {
      Node x = net.input("x", 10, 4);
      Inception block = new Inception(net, "block", 10, 4, 2);
      return Map.of(
          "dense", block.denseForm(x, Periods.sharesOfAll(x, 3)),
          "literal", block.literal(x, Periods.of(x, 3)));
    }

    @Override
    public Node loss(Net net, Map<String, Node> outputs) {
      return outputs.get("dense").meanAll();
    }
  }

  @Test
  void theFormForAGpuEqualsTheBlockAsThePaperDrawsIt() {
    Random random = new Random(1);
    List<Example> samples =
        Stream.generate(() -> new Example(Map.of("x", NetworkChecks.gaussians(random, 40))))
            .limit(20)
            .toList();
    Network network = new BothForms();
    try (Inference frozen = SavedModels.freeze(network, NetworkChecks.randomWeights(network))) {
      Map<String, Floats> outputs = frozen.run(Example.batch(samples, frozen.inputShapes()));
      NetworkChecks.assertClose(
          "block", outputs.get("dense").values(), outputs.get("literal").values());
    }
  }
}
