package org.otparrivals.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.StringSubstitutor;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ConfigFile;
import org.otparrivals.input.BadInputException;
import org.otparrivals.input.TextFile;

/** What an OpenTripPlanner folder says of its feeds. Variables are left as they are written. */
public final class OtpFolder {
  private static final Pattern INCLUDE = Pattern.compile("\"?\\$\\{includeFile:([-.\\w]+)}\"?");

  /** A GTFS file or URL, and the feed id that it is given or states, if any. */
  record GtfsSource(String location, @Nullable String feedId) {
    /** For messages, so without the part of a URL that may hold a key. */
    String name() {
      String place =
          isUrl(location)
              ? location.replaceFirst("://(?:[^/?#]*@)?([^/?#]*).*", "://$1")
              : location;
      return feedId == null ? place : place + " (feed " + feedId + ")";
    }
  }

  private final Path directory;

  public OtpFolder(Path directory) {
    if (!Files.isDirectory(directory)) {
      throw new BadInputException(directory + ": no such folder");
    }
    this.directory = directory;
  }

  public Path directory() {
    return directory;
  }

  /** Writes a new file that is no more readable than router-config.json, whose keys it may hold. */
  public void create(Path file, String text) {
    try {
      if (Files.exists(routerConfig())
          && directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Set<PosixFilePermission> permissions =
            new HashSet<>(Files.getPosixFilePermissions(routerConfig()));
        permissions.add(PosixFilePermission.OWNER_WRITE);
        Files.createFile(file, PosixFilePermissions.asFileAttribute(permissions));
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written: " + e, e);
    }
  }

  Path routerConfig() {
    return directory.resolve("router-config.json");
  }

  List<JsonNode> listUpdaters() {
    return read(routerConfig()).path("updaters").valueStream().toList();
  }

  /** The feeds of {@code build-config.json}, or else those that OTP would find by their names. */
  List<GtfsSource> listGtfsSources() {
    JsonNode build = read(directory.resolve("build-config.json"));
    List<GtfsSource> listed =
        build
            .path("transitFeeds")
            .valueStream()
            .filter(feed -> feed.path("type").asText().equalsIgnoreCase("gtfs"))
            .map(feed -> describe(feed.path("source").asText(), feed.path("feedId").asText(null)))
            .toList();
    if (!listed.isEmpty()) {
      return listed;
    }
    Pattern names = Pattern.compile(build.at("/localFileNamePatterns/gtfs").asText("(?i)gtfs"));
    return listFiles(file -> Files.isDirectory(file) || file.toString().endsWith(".zip")).stream()
        .filter(names.asPredicate())
        .map(name -> describe(name, null))
        .toList();
  }

  /** Every zip in the folder, whether or not OTP would take it for a GTFS. */
  List<String> listZips() {
    return listFiles(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".zip"));
  }

  private List<String> listFiles(Predicate<Path> wanted) {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(wanted).map(file -> file.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new BadInputException(directory + ": cannot be read: " + e, e);
    }
  }

  GtfsSource describe(String source, @Nullable String givenId) {
    String location = source;
    if (source.startsWith("file:/")) {
      location =
          source.contains("${")
              ? source.replaceFirst("^file:(//(?=/))?", "").replace("%20", " ")
              : URI.create(source.replace(" ", "%20")).getPath();
    }
    if (givenId != null) {
      return new GtfsSource(location, fill(givenId));
    }
    return new GtfsSource(location, isUrl(location) ? null : findStatedId(location));
  }

  /** With the variables that are set here replaced by their values. */
  public static String fill(String text) {
    return StringSubstitutor.replace(text, ConfigFile.variables());
  }

  public static boolean isUrl(String location) {
    return location.contains("://");
  }

  private @Nullable String findStatedId(String location) {
    Path gtfs = directory.resolve(fill(location));
    if (!Files.isRegularFile(gtfs)) {
      return findFeedId(gtfs.resolve("feed_info.txt"));
    }
    try (FileSystem zip = FileSystems.newFileSystem(gtfs)) {
      return findFeedId(zip.getPath("feed_info.txt"));
    } catch (IOException | ProviderNotFoundException e) {
      throw new BadInputException(gtfs + ": not a zip file", e);
    }
  }

  private static @Nullable String findFeedId(Path feedInfo) {
    if (!Files.isRegularFile(feedInfo)) {
      return null;
    }
    try (var rows = CsvReader.builder().ofNamedCsvRecord(TextFile.read(feedInfo))) {
      // OTP drops colons, which separate the parts of its ids.
      return rows.stream()
          .limit(1)
          .flatMap(row -> row.findField("feed_id").stream())
          .filter(id -> !id.isBlank())
          .map(id -> id.strip().replace(":", ""))
          .findFirst()
          .orElse(null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private JsonNode read(Path file) {
    if (!Files.exists(file)) {
      return MissingNode.getInstance();
    }
    return ConfigFile.toTree(
        INCLUDE
            .matcher(TextFile.read(file))
            .replaceAll(found -> Matcher.quoteReplacement(include(found.group(), found.group(1)))),
        file);
  }

  /** An object or a list takes the place of the quotes too; other text goes between them. */
  private String include(String directive, String name) {
    String text = TextFile.read(directory.resolve(name)).strip();
    return text.matches("(?s)(//|/\\*|[\\[{]).*")
        ? text + "\n"
        : directive.replace("${includeFile:" + name + "}", text);
  }
}
