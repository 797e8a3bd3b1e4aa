package org.otparrivals.serving;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.extension.ResponseDefinitionTransformerV2;
import com.github.tomakehurst.wiremock.http.ResponseDefinition;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;

/**
 * Answers predict requests from a bundle's SavedModels, as TensorFlow Serving's manual describes.
 */
final class SavedModelAnswers implements ResponseDefinitionTransformerV2 {
  static final String NAME = "saved-model";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path bundle;
  volatile float added;

  SavedModelAnswers(Path bundle) {
    this.bundle = bundle;
  }

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public boolean applyGlobally() {
    return false;
  }

  @Override
  public ResponseDefinition transform(ServeEvent event) {
    String[] path = event.getRequest().getUrl().split("[/:]"); // /v1/models/NAME/versions/N:predict
    try (Inference model = SavedModels.open(bundle.resolve("models/" + path[3] + "/" + path[5]))) {
      Map<String, Floats> inputs = new HashMap<>();
      JSON.readTree(event.getRequest().getBody())
          .get("inputs")
          .properties()
          .forEach(input -> inputs.put(input.getKey(), tensor(input.getValue())));
      Map<String, Object> outputs = new HashMap<>();
      model.run(inputs).forEach((name, floats) -> outputs.put(name, nested(floats)));
      Object answer = outputs.size() == 1 ? outputs.values().iterator().next() : outputs;
      return new ResponseDefinitionBuilder()
          .withBody(JSON.writeValueAsString(Map.of("outputs", answer)))
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Floats tensor(JsonNode nested) {
    List<Integer> shape = new ArrayList<>();
    List<JsonNode> level = List.of(nested);
    while (level.getFirst().isArray()) {
      shape.add(level.getFirst().size());
      level = level.stream().flatMap(JsonNode::valueStream).toList();
    }
    Floats floats = Floats.zeros(shape.stream().mapToInt(size -> size).toArray());
    for (int i = 0; i < level.size(); i++) {
      floats.values()[i] = level.get(i).floatValue();
    }
    return floats;
  }

  private List<?> nested(Floats floats) {
    List<?> level =
        IntStream.range(0, floats.values().length)
            .mapToObj(i -> floats.values()[i] + added)
            .toList();
    for (int axis = floats.shape().length - 1; axis > 0; axis--) {
      level = Lists.partition(level, floats.shape()[axis]);
    }
    return level;
  }
}
