package org.otparrivals.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;

/** Turns JSON into the config's records, by their {@link Key} declarations. */
final class SectionReader {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([.\\w-]+)}");
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Path file;
  private final Path directory;
  private final Map<String, String> environment;

  SectionReader(Path file, Map<String, String> environment) {
    this.file = file;
    this.directory = file.toAbsolutePath().resolveSibling("");
    this.environment = environment;
  }

  <T> T read(JsonNode written, Class<T> section, String place) {
    JsonNode node = written.isObject() ? written : expandShorthand(written, section, place);
    List<DeclaredKey> keys = DeclaredKey.listOf(section);
    List<String> names = keys.stream().map(DeclaredKey::name).toList();
    for (var property : node.properties()) {
      String name = property.getKey();
      if (!names.contains(name) && !(place.isEmpty() && name.equals("$schema"))) {
        throw complaint(join(place, name), "unknown key; the nearest is " + nearest(name, names));
      }
    }
    Object[] values =
        keys.stream()
            .map(key -> readKey(node.path(key.name()), key, join(place, key.name())))
            .toArray();
    try {
      Class<?>[] types =
          Arrays.stream(section.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      return section.getDeclaredConstructor(types).newInstance(values);
    } catch (InvocationTargetException e) {
      throw complaint(place, String.valueOf(e.getTargetException().getMessage()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make " + section, e);
    }
  }

  private JsonNode expandShorthand(JsonNode value, Class<?> section, String place) {
    DeclaredKey key =
        DeclaredKey.findShorthand(section)
            .orElseThrow(() -> complaint(place, "must be an object in { }"));
    return NODES.objectNode().set(key.name(), value);
  }

  private @Nullable Object readKey(JsonNode node, DeclaredKey key, String place) {
    if (!node.isMissingNode() && !node.isNull()) {
      return readValue(node, key.type(), key.key(), place);
    }
    if (key.isRequired()) {
      throw complaint(place, "is missing");
    }
    if (key.nullable()) {
      return null;
    }
    JsonNode fallback =
        DeclaredKey.classOf(key.type()) == List.class
            ? NODES.arrayNode()
            : key.key().fallback().isEmpty()
                ? NODES.objectNode()
                : NODES.textNode(key.key().fallback());
    return readValue(fallback, key.type(), key.key(), place);
  }

  private Object readValue(JsonNode node, Type type, Key key, String place) {
    Class<?> kind = DeclaredKey.classOf(type);
    if (kind == List.class) {
      List<Object> items = new ArrayList<>();
      for (JsonNode item : node.isArray() ? node : NODES.arrayNode().add(node)) {
        items.add(
            readValue(item, DeclaredKey.contentOf(type), key, place + "[" + items.size() + "]"));
      }
      return List.copyOf(items);
    }
    if (kind == Map.class) {
      return readMap(node, DeclaredKey.contentOf(type), key, place);
    }
    if (DeclaredKey.isSection(type)) {
      return read(node, kind, place);
    }
    String text = node.isValueNode() && !node.isNull() ? substitute(node.asText(), place) : "";
    try {
      return Scalars.parse(text, kind, key, directory);
    } catch (IllegalArgumentException e) {
      throw complaint(place, String.valueOf(e.getMessage()));
    }
  }

  private Map<String, Object> readMap(JsonNode node, Type content, Key key, String place) {
    if (!node.isObject()) {
      throw complaint(place, "must be an object in { }");
    }
    Map<String, Object> entries = new LinkedHashMap<>();
    for (var entry : node.properties()) {
      entries.put(
          entry.getKey(), readValue(entry.getValue(), content, key, join(place, entry.getKey())));
    }
    return Collections.unmodifiableMap(entries);
  }

  private String substitute(String text, String place) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found -> {
              String value = environment.get(found.group(1));
              if (value == null) {
                throw complaint(
                    place, "the environment variable " + found.group(1) + " is not set");
              }
              return Matcher.quoteReplacement(value);
            });
  }

  private static String nearest(String name, List<String> known) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Collections.min(
        known,
        Comparator.comparingDouble(
            each ->
                LevenshteinDistance.getDefaultInstance().apply(lower, each.toLowerCase(Locale.ROOT))
                    / (double) Math.max(lower.length(), each.length())));
  }

  private static String join(String place, String name) {
    return place.isEmpty() ? name : place + "." + name;
  }

  private BadInputException complaint(String place, String cause) {
    return new BadInputException(file + ": " + (place.isEmpty() ? "" : place + ": ") + cause);
  }
}
