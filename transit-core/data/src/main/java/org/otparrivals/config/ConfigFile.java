package org.otparrivals.config;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.TextFile;

/** Reads JSON as OTP reads its own config files: with comments, bare keys and variables. */
public final class ConfigFile {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** A string or a comment, to be passed over, or else a variable that stands without quotes. */
  private static final Pattern BARE_VARIABLE =
      Pattern.compile(
          "\"[^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+\"|//.*|/\\*(?s:.*?)\\*/|(\\$\\{[.\\w-]+})");

  private ConfigFile() {}

  /** What {@code ${NAME}} may name: the environment's variables, and those built into OTP. */
  public static Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>(OtpVariables.read());
    variables.putAll(System.getenv());
    return variables;
  }

  static ArrivalsConfig read(Path file, Map<String, String> environment) {
    return parse(TextFile.read(file), file, environment);
  }

  static ArrivalsConfig parse(String json, Path file, Map<String, String> environment) {
    return new SectionReader(file, environment).read(toTree(json, file), ArrivalsConfig.class, "");
  }

  /** Any such JSON, with its variables left as they are. The file is named in complaints. */
  public static JsonNode toTree(String json, Path file) {
    String quoted =
        BARE_VARIABLE
            .matcher(json)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1) == null ? found.group() : '"' + found.group() + '"'));
    try {
      return JSON.readTree(quoted);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      // A word without quotes may be somebody's key, so neither it nor the cause is passed on.
      String cause =
          String.valueOf(e.getOriginalMessage())
              .replaceFirst("token '[^']*'", "word")
              .replaceFirst("(?s)\\s*(\\(start marker|\\(for \\w+ starting|\\n).*", "");
      throw new BadInputException(
          file
              + (at == null ? "" : ": line " + at.getLineNr() + ", column " + at.getColumnNr())
              + ": "
              + cause);
    }
  }
}
