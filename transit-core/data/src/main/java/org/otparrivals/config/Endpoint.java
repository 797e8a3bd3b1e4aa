package org.otparrivals.config;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A realtime feed to poll. Its URL and headers may hold keys, so they are never printed. */
public record Endpoint(
    @Key(value = "An `http`, `https` or `file` URL.", shorthand = true) URI url,
    @Key(value = "How often to poll it.", fallback = "PT15S", min = 0.1, max = 3600)
        Duration frequency,
    @Key(value = "How long to wait for the whole answer.", fallback = "PT10S", min = 0.1, max = 600)
        Duration timeout,
    @Key("HTTP headers to send, such as an API key.") Map<String, String> headers,
    @Key(
            "For a SIRI-VM server that wants a POST: the `RequestorRef` to ask with. Without it, a GET.")
        @Nullable String requestorRef) {

  public Endpoint {
    checkHeaders(headers);
  }

  public Endpoint(URI url, Duration frequency, Duration timeout, Map<String, String> headers) {
    this(url, frequency, timeout, headers, null);
  }

  /** Only the scheme, host and port: a key can be anywhere in the rest. */
  public static String describe(URI url) {
    return url.getHost() == null
        ? url.getScheme() + ":"
        : url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }

  static void checkHeaders(Map<String, String> headers) {
    headers.forEach(
        (name, value) -> {
          if (!name.matches("[\\w!#$%&'*+.^`|~-]+")) {
            throw new IllegalArgumentException("headers has a name that HTTP does not allow");
          }
          if (!value.matches("[\\t\\x20-\\x7e]*")) {
            throw new IllegalArgumentException(
                "the header " + name + " holds a line break or a character outside ASCII");
          }
        });
  }

  @Override
  public String toString() {
    return describe(url);
  }
}
