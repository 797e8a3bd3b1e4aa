package org.otparrivals.config;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** The JSON Schema of the config file, made from its {@link Key} declarations. */
public final class ConfigSchema {
  public static final String FILE_NAME = "arrivals-config.schema.json";

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private ConfigSchema() {}

  public static String write() {
    ObjectNode schema = NODES.objectNode();
    schema.put("$schema", "http://json-schema.org/draft-07/schema#");
    schema.put("title", ArrivalsConfig.FILE_NAME);
    schema.setAll(objectOf(ArrivalsConfig.class));
    schema.withObjectProperty("properties").putObject("$schema").put("type", "string");
    schema.putArray("required").add("feeds");
    ObjectNode variable = schema.putObject("definitions").putObject("variable");
    variable.put("type", "string").put("pattern", "\\$\\{[.\\w-]+\\}");
    return schema.toPrettyString().replace("\r", "") + "\n";
  }

  private static ObjectNode objectOf(Class<?> section) {
    ObjectNode schema = NODES.objectNode().put("type", "object").put("additionalProperties", false);
    for (DeclaredKey key : DeclaredKey.listOf(section)) {
      ObjectNode property = schema.withObjectProperty("properties").putObject(key.name());
      property.put("description", key.key().value());
      String fallback = key.key().fallback();
      if (key.type() == boolean.class) {
        property.put("default", Boolean.parseBoolean(fallback));
      } else if (!fallback.isEmpty() && DeclaredKey.classOf(key.type()).isPrimitive()) {
        property.put("default", new BigDecimal(fallback));
      } else if (!fallback.isEmpty()) {
        property.put("default", fallback);
      }
      property.setAll(schemaOf(key.type(), key.key()));
      if (key.isRequired()) {
        schema.withArrayProperty("required").add(key.name());
      }
    }
    return schema;
  }

  private static ObjectNode schemaOf(Type type, Key key) {
    Class<?> kind = DeclaredKey.classOf(type);
    if (kind == List.class) {
      ObjectNode item = schemaOf(DeclaredKey.contentOf(type), key);
      ObjectNode list = NODES.objectNode().put("type", "array").set("items", item);
      return DeclaredKey.isSection(DeclaredKey.contentOf(type)) ? list : either(list, item);
    }
    if (kind == Map.class) {
      ObjectNode map = NODES.objectNode().put("type", "object");
      return map.set("additionalProperties", schemaOf(DeclaredKey.contentOf(type), key));
    }
    if (DeclaredKey.isSection(type)) {
      return DeclaredKey.findShorthand(kind)
          .map(shorthand -> either(objectOf(kind), schemaOf(shorthand.type(), shorthand.key())))
          .orElseGet(() -> objectOf(kind));
    }
    return kind.isEnum() || kind.isPrimitive()
        ? either(literalOf(kind, key), NODES.objectNode().put("$ref", "#/definitions/variable"))
        : NODES.objectNode().put("type", "string");
  }

  private static ObjectNode literalOf(Class<?> kind, Key key) {
    ObjectNode schema = NODES.objectNode();
    if (kind.isEnum()) {
      Scalars.listChoices(kind).forEach(schema.putArray("enum")::add);
      return schema;
    }
    schema.put(
        "type", kind == boolean.class ? "boolean" : kind == int.class ? "integer" : "number");
    if (Double.isFinite(key.min())) {
      schema.put("minimum", key.min());
    }
    return Double.isFinite(key.max()) ? schema.put("maximum", key.max()) : schema;
  }

  private static ObjectNode either(ObjectNode one, ObjectNode other) {
    ObjectNode schema = NODES.objectNode();
    schema.putArray("anyOf").add(one).add(other);
    return schema;
  }
}
