package org.otparrivals.config;

import java.io.IOException;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the tables of docs/configuration.md from the {@link Key} declarations. */
final class ConfigReference {
  static final String MARK = "<!-- From here on, made from the code by ConfigFilesTest. -->\n";

  private final StringBuilder text = new StringBuilder(MARK);
  private final Set<Class<?>> written = new HashSet<>();

  private ConfigReference() {}

  static String write() {
    ConfigReference reference = new ConfigReference();
    reference.addSection("", ArrivalsConfig.class);
    return reference.text.toString();
  }

  /** Rewrites the reference and the schema of the checkout in the working directory. */
  static void main() throws IOException {
    rewrite(Path.of(""));
  }

  static void rewrite(Path root) throws IOException {
    Path page = root.resolve("docs/configuration.md");
    String old = Files.readString(page);
    Files.writeString(page, old.substring(0, old.indexOf(MARK)) + write());
    Files.writeString(root.resolve("config").resolve(ConfigSchema.FILE_NAME), ConfigSchema.write());
  }

  private void addSection(String place, Class<?> section) {
    if (!written.add(section)) {
      return;
    }
    text.append("\n### ").append(place.isEmpty() ? "Top level" : "`" + place + "`").append("\n\n");
    DeclaredKey.findShorthand(section)
        .ifPresent(
            key ->
                text.append(
                    "The value of `%s` may stand for the whole section.\n\n"
                        .formatted(key.name())));
    text.append("| Key | Value | Default | Meaning |\n|---|---|---|---|\n");
    List<DeclaredKey> keys = DeclaredKey.listOf(section);
    for (DeclaredKey key : keys) {
      String fallback = key.key().fallback();
      text.append(
          "| `%s` | %s | %s | %s |\n"
              .formatted(
                  key.name(),
                  describe(key.type(), key.key()),
                  key.isRequired() ? "required" : fallback.isEmpty() ? "" : "`" + fallback + "`",
                  key.key().value()));
    }
    for (DeclaredKey key : keys) {
      boolean list = DeclaredKey.classOf(key.type()) == List.class;
      Type type = list ? DeclaredKey.contentOf(key.type()) : key.type();
      if (DeclaredKey.isSection(type)) {
        String name = (place.isEmpty() ? "" : place + ".") + key.name() + (list ? "[]" : "");
        addSection(name, DeclaredKey.classOf(type));
      }
    }
  }

  private static String describe(Type type, Key key) {
    Class<?> kind = DeclaredKey.classOf(type);
    if (kind == List.class || kind == Map.class) {
      return (kind == List.class ? "list: " : "map: ") + describe(DeclaredKey.contentOf(type), key);
    }
    return DeclaredKey.isSection(type)
        ? "section"
        : Scalars.describe(kind, key)
            .replaceFirst("^an? (ISO 8601 )?", "")
            .replace(" that is not empty", "");
  }
}
