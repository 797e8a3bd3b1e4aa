package org.otparrivals.serving;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.otparrivals.graph.Floats;

/** The columnar form of TensorFlow Serving's predict API, whose JSON has bare NaN and Infinity. */
final class PredictJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  private PredictJson() {}

  static byte[] writeRequest(Map<String, Floats> inputs) {
    var bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeObjectFieldStart("inputs");
      for (Map.Entry<String, Floats> input : inputs.entrySet()) {
        json.writeFieldName(input.getKey());
        write(json, FloatBuffer.wrap(input.getValue().values()), input.getValue().shape(), 0);
      }
      json.writeEndObject();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The server leaves out the name of a model's only output. */
  static Map<String, Floats> readAnswer(byte[] body, Set<String> names, int rows)
      throws ServingFailure {
    JsonNode outputs;
    try {
      outputs = JSON.readTree(body).path("outputs");
    } catch (IOException e) {
      throw new ServingFailure("the answer is not JSON");
    }
    Map<String, Floats> tensors = new HashMap<>();
    for (String name : names) {
      JsonNode tensor = names.size() == 1 && outputs.isArray() ? outputs : outputs.path(name);
      if (!tensor.isArray() || tensor.size() != rows) {
        throw new ServingFailure("the answer lacks " + name + " for some of the batch");
      }
      tensors.put(name, readTensor(tensor, body.length));
    }
    return tensors;
  }

  /** The server's own words for a failure, or nothing if the body is not its JSON. */
  static String readError(byte[] body) {
    try {
      return JSON.readTree(body).path("error").asText("");
    } catch (IOException _) {
      return "";
    }
  }

  private static void write(JsonGenerator json, FloatBuffer values, int[] shape, int axis)
      throws IOException {
    if (axis == shape.length) {
      json.writeNumber(values.get());
      return;
    }
    json.writeStartArray();
    for (int i = 0; i < shape[axis]; i++) {
      write(json, values, shape, axis + 1);
    }
    json.writeEndArray();
  }

  private static Floats readTensor(JsonNode tensor, int mostValues) throws ServingFailure {
    int[] shape =
        Stream.iterate(tensor, JsonNode::isArray, node -> node.path(0))
            .mapToInt(JsonNode::size)
            .toArray();
    if (Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b) > mostValues) {
      throw notATensor();
    }
    Floats floats = Floats.zeros(shape);
    read(tensor, FloatBuffer.wrap(floats.values()), shape, 0);
    return floats;
  }

  private static void read(JsonNode node, FloatBuffer values, int[] shape, int axis)
      throws ServingFailure {
    if (axis == shape.length && node.isNumber()) {
      values.put(node.floatValue());
    } else if (axis < shape.length && node.isArray() && node.size() == shape[axis]) {
      for (JsonNode child : node) {
        read(child, values, shape, axis + 1);
      }
    } else {
      throw notATensor();
    }
  }

  private static ServingFailure notATensor() {
    return new ServingFailure("the answer is not a tensor of numbers");
  }
}
