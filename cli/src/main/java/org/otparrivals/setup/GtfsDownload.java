package org.otparrivals.setup;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.otparrivals.config.Endpoint;
import org.otparrivals.input.BadInputException;
import org.otparrivals.polling.FeedClient;
import org.otparrivals.polling.FetchException;

/** Keeps a copy of a GTFS that OTP reads from a URL, since our config names a file. */
final class GtfsDownload {
  /** In a folder of its own, where OTP's next graph build will not take it for another feed. */
  private static final String FOLDER = "arrivals-data/timetables/";

  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private GtfsDownload() {}

  /** Returns the copy's path from the OTP folder. */
  static String save(String url, Path directory, String name) {
    URI address = parse(url);
    String relative = FOLDER + name.replaceAll("[^\\w-]", "_") + ".zip";
    Path copy = directory.resolve(relative);
    Endpoint endpoint = new Endpoint(address, TIMEOUT, TIMEOUT, Map.of("Accept", "*/*"));
    try (FeedClient client = new FeedClient(endpoint)) {
      byte[] zip = client.fetch().orElseThrow();
      if (zip.length < 2 || zip[0] != 'P' || zip[1] != 'K') {
        throw new BadInputException("GTFS from " + Endpoint.describe(address) + ": not a zip file");
      }
      Files.createDirectories(directory.resolve(FOLDER));
      Files.write(copy, zip);
      return relative;
    } catch (FetchException e) {
      throw new BadInputException(
          "GTFS from " + Endpoint.describe(address) + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new BadInputException(copy + ": cannot be written: " + e, e);
    }
  }

  private static URI parse(String url) {
    String filled = OtpFolder.fill(url);
    try {
      if (filled.matches("(?i)(https?|file)://.+")) {
        return URI.create(filled);
      }
    } catch (IllegalArgumentException _) {
      // Its message would quote the URL, which may hold a key.
      throw new BadInputException("The GTFS URL is malformed, or has a variable that is not set");
    }
    throw new BadInputException(
        "Only a GTFS at an http or https URL can be fetched; give a copy with --gtfs");
  }
}
