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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.graph.SavedModels;

/**
 * Answers predict requests from a folder's SavedModels, and refuses what TensorFlow Serving refuses
 * when it runs with {@code --enable_batching}.
 */
final class SavedModelAnswers implements ResponseDefinitionTransformerV2 {
  static final String NAME = "saved-model";
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final Pattern PATH =
      Pattern.compile("/v1/models/([^/:]+)/versions/(\\d+):predict");
  private static final int MAX_BATCH_SIZE = 1000;

  volatile Path bundle;

  /** The query that a gateway in front of the server demands and takes off, if there is one. */
  volatile String gatewayQuery = "";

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
    String url = event.getRequest().getUrl();
    if (!url.endsWith(gatewayQuery)) {
      return error(401, "no key");
    }
    Matcher path = PATH.matcher(url.substring(0, url.length() - gatewayQuery.length()));
    if (!path.matches()) {
      return error(400, "Malformed request: POST " + url);
    }
    try {
      Path version = bundle.resolve("models/" + path.group(1) + "/" + path.group(2));
      String entry = "base_path: \"/bundle/models/" + path.group(1) + "\"";
      return Files.exists(version.resolve(SavedModels.FILE))
              && Files.readString(bundle.resolve("models.config")).contains(entry)
          ? predict(version, JSON.readTree(event.getRequest().getBody()))
          : error(404, "Servable not found for request");
    } catch (IOException e) {
      return error(400, "JSON Parse error");
    }
  }

  private static ResponseDefinition error(int status, String text) {
    return new ResponseDefinitionBuilder()
        .withStatus(status)
        .withBody(JSON.createObjectNode().put("error", text).toString())
        .build();
  }

  private ResponseDefinition predict(Path version, JsonNode request) {
    try (Inference model = SavedModels.open(version)) {
      Map<String, Floats> inputs = new HashMap<>();
      request
          .path("inputs")
          .properties()
          .forEach(input -> inputs.put(input.getKey(), tensor(input.getValue())));
      if (!inputs.keySet().equals(model.inputShapes().keySet())) {
        return error(400, "the inputs are not those of the signature");
      }
      int rows = inputs.values().iterator().next().rowCount();
      if (inputs.values().stream().anyMatch(input -> input.rowCount() != rows)) {
        return error(400, "the inputs differ in their first dimension");
      }
      if (rows > MAX_BATCH_SIZE) {
        return error(400, "Task size " + rows + " is larger than maximum input batch size 1000");
      }
      Map<String, Floats> results = model.run(inputs);
      if (results.values().stream().anyMatch(output -> output.rowCount() != rows)) {
        return error(400, "an output's first dimension is not the batch");
      }
      Map<String, Object> outputs = new HashMap<>();
      results.forEach((name, floats) -> outputs.put(name, nested(floats)));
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
