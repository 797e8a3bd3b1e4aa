package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;

/** Talks to a planner on loopback as an app would. */
public class PlannerClient {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI root;

  public PlannerClient(URI root) {
    this.root = root;
  }

  /** Such as {@code url("/otp/arrivals/")}. */
  public URI url(String path) {
    return root.resolve(path);
  }

  /** Headers are pairs of name and value. */
  public HttpResponse<byte[]> get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  public JsonNode getJson(String path, String... headers) {
    return parse(get(path, headers));
  }

  /** The whole answer of the GTFS API, with its {@code data} and {@code errors}. */
  public JsonNode graphql(String query, String... headers) {
    return post("/otp/gtfs/v1", query, headers);
  }

  public JsonNode transmodel(String query) {
    return post("/otp/transmodel/v3", query);
  }

  public HttpResponse<byte[]> send(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url(path))
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .header("OTPTimeout", Long.toString(PATIENCE.toMillis()))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    for (int i = 0; i < headers.length; i += 2) {
      request.header(headers[i], headers[i + 1]);
    }
    try {
      return http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Reads a value until it matches, and fails with the last one read if it never does. */
  public static <T> T await(Callable<T> read, org.hamcrest.Matcher<? super T> wanted) {
    Instant deadline = Instant.now().plus(PATIENCE);
    try {
      T value = read.call();
      while (!wanted.matches(value) && Instant.now().isBefore(deadline)) {
        Thread.sleep(100);
        value = read.call();
      }
      assertThat(value, wanted);
      return value;
    } catch (Exception e) {
      Throwables.throwIfUnchecked(e);
      throw new IllegalStateException(e);
    }
  }

  private JsonNode post(String path, String query, String... headers) {
    return parse(
        send("POST", path, JSON.createObjectNode().put("query", query).toString(), headers));
  }

  private static JsonNode parse(HttpResponse<byte[]> response) {
    String text = new String(response.body(), StandardCharsets.UTF_8);
    assertThat(text, response.statusCode(), is(200));
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(text, e);
    }
  }
}
