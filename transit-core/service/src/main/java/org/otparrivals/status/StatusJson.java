package org.otparrivals.status;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes status records as JSON: times in ISO 8601, figures to three decimals, and NaN as null. */
public final class StatusJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .registerModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addSerializer(double.class, new FigureSerializer())
                  .addSerializer(Double.class, new FigureSerializer()));

  /** An absolute path or file URL, up to its last separator. Names may hold single blanks. */
  private static final Pattern FOLDER =
      Pattern.compile(
          "(?<![^\\s\"'(\\[=,])(?:(?:jdbc:sqlite:)?file:/{0,2})?(?:/|[A-Za-z]:\\\\|\\\\\\\\)"
              + "(?:[^\\s/\\\\:;]++(?:(?<!,) [^\\s/\\\\:;]++){0,3}+[/\\\\]){1,64}+");

  private StatusJson() {}

  public static ObjectNode of(Record status) {
    ObjectNode json = MAPPER.valueToTree(status);
    hideFolders(json);
    return json;
  }

  /** The status may be open to anyone, so it names a file without its folder. The log has both. */
  private static void hideFolders(JsonNode node) {
    if (node instanceof ObjectNode object) {
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        if (field.getValue().isTextual() && !field.getKey().endsWith("Id")) {
          field.setValue(
              TextNode.valueOf(FOLDER.matcher(field.getValue().asText()).replaceAll("")));
        }
      }
    }
    node.forEach(StatusJson::hideFolders);
  }

  static double round(double figure) {
    return Math.round(figure * 1000) / 1000.0;
  }

  private static final class FigureSerializer extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      if (Double.isFinite(value)) {
        json.writeNumber(round(value));
      } else {
        json.writeNull();
      }
    }
  }
}
