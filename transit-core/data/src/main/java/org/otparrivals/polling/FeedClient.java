package org.otparrivals.polling;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.net.URIAuthority;
import org.apache.hc.core5.net.URIBuilder;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.Endpoint;
import org.otparrivals.input.Durations;

/** Downloads one endpoint, one request at a time, within its timeout and the size limit. */
public final class FeedClient implements AutoCloseable {
  /** Unpacked. Whole countries publish feeds of some tens of megabytes. */
  public static final int MOST_BYTES = 256 << 20;

  private static final int MOST_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  /** What OTP's updaters send. Some servers answer in JSON unless they are asked for protobuf. */
  private static final String ACCEPT =
      "application/x-google-protobuf, application/x-protobuf, application/protobuf,"
          + " application/octet-stream, */*";

  /** What HTTP 204 stands for: a full dataset with nothing in it. */
  private static final FeedMessage NO_CONTENT =
      FeedMessage.newBuilder()
          .setHeader(
              FeedHeader.newBuilder()
                  .setGtfsRealtimeVersion("2.0")
                  .setIncrementality(FeedHeader.Incrementality.FULL_DATASET))
          .build();

  private final Endpoint endpoint;
  private final int mostBytes;
  private final CloseableHttpClient http;
  private @Nullable String etag;
  private @Nullable String lastModified;

  public FeedClient(Endpoint endpoint) {
    this(endpoint, MOST_BYTES);
  }

  FeedClient(Endpoint endpoint, int mostBytes) {
    this.endpoint = endpoint;
    this.mostBytes = mostBytes;
    http =
        HttpClients.custom()
            .useSystemProperties()
            .setUserAgent("otp-arrivals")
            .disableRedirectHandling()
            .disableCookieManagement()
            .setRetryStrategy(
                // A kept-alive connection may have died, but the caller decides when to try again.
                new DefaultHttpRequestRetryStrategy() {
                  @Override
                  public boolean retryRequest(HttpResponse answer, int count, HttpContext context) {
                    return false;
                  }
                })
            .build();
  }

  /**
   * The unpacked body; empty if the server says that it has not changed since the last call. HTTP
   * 204 gives a GTFS-Realtime message without entities.
   */
  public Optional<byte[]> fetch() throws FetchException {
    if (endpoint.requestorRef() != null) {
      SiriRequest.prepare();
    }
    long deadline = System.nanoTime() + endpoint.timeout().toNanos();
    try {
      if (endpoint.url().getScheme().equals("file")) {
        try (InputStream file = Files.newInputStream(Path.of(endpoint.url()))) {
          return Optional.of(readBody(file));
        }
      }
      return download(endpoint.url(), MOST_REDIRECTS, deadline);
    } catch (IOException | RuntimeException e) {
      throw System.nanoTime() >= deadline ? timedOut() : explain(e);
    }
  }

  /** Makes the next call download the body even if it has not changed. */
  public void forgetVersion() {
    etag = null;
    lastModified = null;
  }

  @Override
  public void close() {
    http.close(CloseMode.IMMEDIATE);
  }

  private Optional<byte[]> download(URI url, int redirectsLeft, long deadline)
      throws IOException, FetchException {
    HttpUriRequestBase request = requestFor(url);
    CompletableFuture<Boolean> finished = new CompletableFuture<>();
    var _ =
        finished
            .orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
            .exceptionally(_ -> request.cancel());
    String location;
    try (ClassicHttpResponse response = http.executeOpen(null, request, null)) {
      try {
        location = findHeader(response, "Location");
        if (!REDIRECTS.contains(response.getCode()) || location == null) {
          return read(response);
        }
      } catch (FetchException e) {
        // Cancelled first, since closing would read the rest of the body, however long.
        request.cancel();
        throw e;
      }
    } finally {
      finished.complete(true);
    }
    URI next = url.resolve(location);
    if (redirectsLeft == 0 || !String.valueOf(next.getScheme()).matches("(?i)https?")) {
      throw new FetchException("redirect", "too many in a row, or not to a web address");
    }
    return download(next, redirectsLeft - 1, deadline);
  }

  private HttpUriRequestBase requestFor(URI url) {
    String requestor = endpoint.requestorRef();
    HttpUriRequestBase request = requestor == null ? new HttpGet(url) : new HttpPost(url);
    request.setAuthority(
        new URIAuthority(new URIBuilder(url).getHost(), new URIBuilder(url).getPort()));
    request.setHeader("Accept", requestor == null ? ACCEPT : "application/xml");
    if (requestor != null) {
      // The URL's user and password may be the only credentials that the server asks for.
      request.setEntity(
          new ByteArrayEntity(
              SiriRequest.forVehicles(mayHearKeys(url) ? requestor : "otp-arrivals"),
              ContentType.APPLICATION_XML));
    }
    if (mayHearKeys(url)) {
      String user = new URIBuilder(endpoint.url()).getUserInfo();
      if (user != null) {
        request.setHeader(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(user.getBytes(StandardCharsets.UTF_8)));
      }
      endpoint.headers().forEach(request::setHeader);
    }
    if (etag != null && requestor == null) {
      request.setHeader("If-None-Match", etag);
    }
    if (lastModified != null && requestor == null) {
      request.setHeader("If-Modified-Since", lastModified);
    }
    return request;
  }

  /** Only the configured server, also when it redirects from http to https. */
  private boolean mayHearKeys(URI url) {
    URIBuilder own = new URIBuilder(endpoint.url());
    URIBuilder other = new URIBuilder(url);
    return own.getHost().equalsIgnoreCase(other.getHost())
        && own.getPort() == other.getPort()
        && (own.getScheme().equalsIgnoreCase(other.getScheme())
            || other.getScheme().equalsIgnoreCase("https"));
  }

  private Optional<byte[]> read(ClassicHttpResponse response) throws IOException, FetchException {
    int code = response.getCode();
    if (code == 304 && (etag != null || lastModified != null)) {
      return Optional.empty();
    }
    if (code == 204) {
      forgetVersion();
      return Optional.of(NO_CONTENT.toByteArray());
    }
    if (code / 100 != 2) {
      throw new FetchException(code, adviceOn(code), retryAfter(response));
    }
    if (response.getEntity() != null && response.getEntity().getContentLength() > mostBytes) {
      throw tooLarge();
    }
    byte[] body =
        readBody(
            response.getEntity() == null
                ? InputStream.nullInputStream()
                : response.getEntity().getContent());
    etag = findHeader(response, "ETag");
    lastModified = findReliableLastModified(response);
    return Optional.of(body);
  }

  /**
   * Last-Modified counts whole seconds. It is not used if it is the second of the answer itself,
   * since the body could still change within that second.
   */
  private static @Nullable String findReliableLastModified(HttpResponse response) {
    Instant modified = DateUtils.parseStandardDate(response, "Last-Modified");
    Instant sent = DateUtils.parseStandardDate(response, "Date");
    return modified != null
            && modified.isBefore(sent == null ? Instant.now().minusSeconds(1) : sent)
        ? findHeader(response, "Last-Modified")
        : null;
  }

  /** Some servers send a gzip file without saying so. */
  private byte[] readBody(InputStream stream) throws IOException, FetchException {
    byte[] body = stream.readNBytes(mostBytes + 1);
    if (body.length > 1 && body.length <= mostBytes && body[0] == 0x1f && body[1] == (byte) 0x8b) {
      try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(body))) {
        body = unpacked.readNBytes(mostBytes + 1);
      }
    }
    if (body.length > mostBytes) {
      throw tooLarge();
    }
    if (body.length == 0) {
      throw new FetchException("empty body", "");
    }
    return body;
  }

  private static String adviceOn(int code) {
    return switch (code) {
      case 401, 403 -> "the server refuses us; check the key in the URL or the headers";
      case 404, 410 -> "nothing is at that address";
      case 429 -> "too many requests; poll less often";
      default -> "";
    };
  }

  private static Duration retryAfter(HttpResponse response) {
    String text = findHeader(response, "Retry-After");
    if (text != null && text.strip().matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(text.strip()));
    }
    Instant until = DateUtils.parseStandardDate(response, "Retry-After");
    Instant sent = DateUtils.parseStandardDate(response, "Date");
    return until == null
        ? Duration.ZERO
        : Duration.between(sent == null ? Instant.now() : sent, until);
  }

  private static @Nullable String findHeader(HttpResponse response, String name) {
    Header header = response.getFirstHeader(name);
    return header == null ? null : header.getValue();
  }

  /** Libraries put the URL in their messages, so only the kind of failure is told. */
  private FetchException explain(Exception cause) {
    return switch (cause) {
      case UnknownHostException _ -> new FetchException("unknown host", "");
      case ConnectException _ -> new FetchException("no connection", "");
      case InterruptedIOException _ -> timedOut();
      case SSLException _ -> new FetchException("TLS failure", "is its certificate trusted?");
      case NoSuchFileException _ -> new FetchException("no such file", "");
      default -> new FetchException("cut-off or broken answer", cause.getClass().getSimpleName());
    };
  }

  private FetchException timedOut() {
    return new FetchException(
        "timeout", "no whole answer within " + Durations.format(endpoint.timeout()));
  }

  private FetchException tooLarge() {
    return new FetchException("too large", "over " + (mostBytes >> 20) + " MB unpacked");
  }
}
