package org.otparrivals.config;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the shipped schema, reference and examples true to the code. */
class ConfigFilesTest {
  private static final Path ROOT = Path.of(Files.isDirectory(Path.of("docs")) ? "" : "..");
  private static final String ADVICE = "out of date: run this test with ARRIVALS_REWRITE_DOCS=1";

  @BeforeAll
  static void rewriteIfAsked() throws IOException {
    if (System.getenv("ARRIVALS_REWRITE_DOCS") != null) {
      ConfigReference.rewrite(ROOT);
    }
  }

  @Test
  void schemaFileIsWhatTheCodeDeclares() throws IOException {
    assertThat(ADVICE, read("config/" + ConfigSchema.FILE_NAME), is(ConfigSchema.write()));
  }

  @Test
  void referenceIsWhatTheCodeDeclares() throws IOException {
    String page = read("docs/configuration.md");
    assertThat(
        ADVICE, page.substring(page.indexOf(ConfigReference.MARK)), is(ConfigReference.write()));
  }

  @Test
  void everyExampleIsAccepted() throws IOException {
    List<String> examples = new ArrayList<>();
    for (String page : List.of("docs/configuration.md", "docs/operations.md")) {
      Pattern.compile("```jsonc\n(.*?)```", Pattern.DOTALL)
          .matcher(read(page))
          .results()
          .forEach(block -> examples.add(block.group(1)));
    }
    try (Stream<Path> files = Files.walk(ROOT.resolve("config"))) {
      for (Path file : files.filter(each -> each.endsWith(ArrivalsConfig.FILE_NAME)).toList()) {
        examples.add(Files.readString(file));
      }
    }
    assertThat(examples.size(), greaterThan(4));
    Map<String, String> environment =
        Map.of(
            "FEED_KEY",
            "key",
            "ARRIVALS_TOKEN",
            "token",
            "KAFKA_BROKERS",
            "localhost:9092",
            "KAFKA_PASSWORD",
            "password");
    for (String example : examples) {
      assertThat(ConfigFile.parse(example, Path.of("example"), environment).feeds(), not(empty()));
    }
  }

  private static String read(String file) throws IOException {
    return Files.readString(ROOT.resolve(file)).replace("\r", "");
  }
}
