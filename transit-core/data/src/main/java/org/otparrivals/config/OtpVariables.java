package org.otparrivals.config;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** The variables that OTP itself defines for config files, such as {@code maven.version}. */
final class OtpVariables {
  private static final String BUILD_FACTS = "/otp-project-info.properties";
  private static final List<String> VERSION_PARTS = List.of("major", "minor", "patch");

  private OtpVariables() {}

  /** As the OTP jar on the class path has them; none without one. */
  static Map<String, String> read() {
    Properties build = new Properties();
    try (InputStream text = OtpVariables.class.getResourceAsStream(BUILD_FACTS)) {
      if (text == null) {
        return Map.of();
      }
      build.load(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> variables = new HashMap<>();
    String version = build.getProperty("project.version", "");
    List<String> halves = Splitter.on('-').limit(2).splitToList(version);
    List<String> numbers = Splitter.on('.').splitToList(halves.getFirst() + ".0.0").subList(0, 3);
    variables.put("maven.version", version);
    variables.put("maven.version.short", String.join(".", numbers));
    variables.put("maven.version.qualifier", halves.size() > 1 ? halves.getLast() : "");
    for (int i = 0; i < VERSION_PARTS.size(); i++) {
      variables.put("maven.version." + VERSION_PARTS.get(i), numbers.get(i));
    }
    String graphFormat = build.getProperty("otp.serialization.version.id", "");
    variables.put("otp.serialization.version.id", graphFormat);
    variables.put(
        "graph.file.header", "OpenTripPlannerGraph;" + Strings.padStart(graphFormat, 7, '0') + ";");
    variables.put("git.branch", build.getProperty("git.branch", ""));
    variables.put("git.commit", build.getProperty("git.commit.id", ""));
    variables.put("git.commit.timestamp", build.getProperty("git.commit.time", ""));
    return variables;
  }
}
