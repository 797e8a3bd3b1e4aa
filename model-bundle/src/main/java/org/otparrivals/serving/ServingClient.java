package org.otparrivals.serving;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.input.Durations;

/** Posts to TensorFlow Serving's REST API, within the deadline. Thread-safe. */
final class ServingClient implements AutoCloseable {
  private static final int MOST_ANSWER_BYTES = 64 << 20;

  private final ServingConfig config;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  ServingClient(ServingConfig config) {
    this.config = config;
  }

  byte[] predict(String model, long version, byte[] body) throws ServingFailure {
    CompletableFuture<HttpResponse<byte[]>> pending =
        http.sendAsync(
            request(model, version, body),
            HttpResponse.BodyHandlers.limiting(
                HttpResponse.BodyHandlers.ofByteArray(), MOST_ANSWER_BYTES));
    try {
      HttpResponse<byte[]> answer = pending.get(config.timeout().toNanos(), TimeUnit.NANOSECONDS);
      return switch (answer.statusCode()) {
        case 200 -> answer.body();
        case 404 ->
            throw new ServingFailure("HTTP 404: the server has not loaded version " + version);
        default -> throw new ServingFailure("HTTP " + answer.statusCode());
      };
    } catch (TimeoutException e) {
      throw new ServingFailure("no whole answer within " + Durations.format(config.timeout()));
    } catch (ExecutionException e) {
      throw new ServingFailure("no connection, or a broken answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ServingFailure("interrupted");
    } finally {
      pending.cancel(true);
    }
  }

  @Override
  public void close() {
    http.shutdownNow();
  }

  private HttpRequest request(String model, long version, byte[] body) throws ServingFailure {
    String[] baseAndQuery = config.url().toString().split("(?=\\?)", 2);
    String url =
        "%s/v1/models/%s/versions/%s:predict%s"
            .formatted(
                baseAndQuery[0].replaceFirst("/+$", ""),
                model,
                version,
                baseAndQuery.length > 1 ? baseAndQuery[1] : "");
    try {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(url))
              .header("Content-Type", "application/json")
              .POST(HttpRequest.BodyPublishers.ofByteArray(body));
      config.headers().forEach(request::setHeader);
      return request.build();
    } catch (IllegalArgumentException e) {
      throw new ServingFailure(
          "the URL is not http or https, or a header is one that cannot be set");
    }
  }
}
