package org.otparrivals.serving;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.graph.Floats;
import org.otparrivals.input.Durations;

/** Posts to TensorFlow Serving's REST API, within the deadline. Thread-safe. */
final class ServingClient implements AutoCloseable {
  private static final int MOST_ANSWER_BYTES = 64 << 20;

  /** The server's default {@code max_batch_size}. */
  private static final int MOST_ROWS = 1000;

  private static final int MOST_ERROR_CHARACTERS = 300;

  private final ServingConfig config;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The server refuses a URL with a query, but a gateway in front of it may need one. */
  private volatile boolean sendsQuery;

  ServingClient(ServingConfig config) {
    this.config = config;
  }

  /** A batch too large for the server goes in several requests, which share the deadline. */
  Map<String, Floats> predict(
      String model, long version, Map<String, Floats> inputs, Set<String> outputNames)
      throws ServingFailure {
    long deadline = System.nanoTime() + config.timeout().toNanos();
    int rows = inputs.values().iterator().next().rowCount();
    Map<String, Floats> outputs = new HashMap<>();
    for (int done = 0; done < rows; ) {
      int from = done;
      int count = Math.min(MOST_ROWS, rows - from);
      byte[] body =
          PredictJson.writeRequest(Maps.transformValues(inputs, all -> slice(all, from, count)));
      byte[] answer = post(model, version, body, deadline);
      for (var part : PredictJson.readAnswer(answer, outputNames, count).entrySet()) {
        float[] values = part.getValue().values();
        Floats shaped = Floats.zeros(withRows(part.getValue(), from == 0 ? rows : 0));
        Floats all = outputs.computeIfAbsent(part.getKey(), _ -> shaped);
        if (!Arrays.equals(withRows(all, count), part.getValue().shape())) {
          throw new ServingFailure("the answers to one batch differ in shape");
        }
        System.arraycopy(values, 0, all.values(), from * (values.length / count), values.length);
      }
      done += count;
    }
    return outputs;
  }

  private static Floats slice(Floats all, int from, int count) {
    int size = all.values().length / all.rowCount();
    return new Floats(
        Arrays.copyOfRange(all.values(), from * size, (from + count) * size), withRows(all, count));
  }

  private static int[] withRows(Floats tensor, int rows) {
    int[] shape = tensor.shape().clone();
    shape[0] = rows;
    return shape;
  }

  private byte[] post(String model, long version, byte[] body, long deadline)
      throws ServingFailure {
    boolean withQuery = sendsQuery;
    HttpResponse<byte[]> answer = send(request(model, version, withQuery, body), deadline);
    if (answer.statusCode() / 100 == 4 && config.url().getRawQuery() != null) {
      HttpResponse<byte[]> other = send(request(model, version, !withQuery, body), deadline);
      if (other.statusCode() == 200) {
        sendsQuery = !withQuery;
      }
      boolean wrongForm =
          other.statusCode() == 401
              || other.statusCode() == 403
              || PredictJson.readError(other.body()).startsWith("Malformed request");
      answer = wrongForm ? answer : other;
    }
    if (answer.statusCode() == 200) {
      return answer.body();
    }
    String said = withoutSecrets(PredictJson.readError(answer.body()));
    throw new ServingFailure(
        "HTTP "
            + answer.statusCode()
            + (answer.statusCode() == 404 ? ": the server has not loaded version " + version : "")
            + (said.isEmpty() ? "" : ": " + Ascii.truncate(said, MOST_ERROR_CHARACTERS, "...")));
  }

  /** An error may quote the request, and the status is no place for its keys. */
  private String withoutSecrets(String error) {
    List<String> secrets = new ArrayList<>();
    config.headers().values().forEach(value -> secrets.add(value.replaceFirst("^\\S+ +", "")));
    for (String query : Arrays.asList(config.url().getRawQuery(), config.url().getQuery())) {
      for (String pair : Splitter.on('&').split(Strings.nullToEmpty(query))) {
        secrets.add(pair.substring(pair.indexOf('=') + 1));
      }
    }
    secrets.removeIf(String::isEmpty);
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    String text = error;
    for (String secret : secrets) {
      text = text.replace(secret, "***");
    }
    return text.replaceAll("[\\s\\p{Cntrl}]+", " ");
  }

  private HttpResponse<byte[]> send(HttpRequest request, long deadline) throws ServingFailure {
    CompletableFuture<HttpResponse<byte[]>> pending =
        http.sendAsync(
            request,
            HttpResponse.BodyHandlers.limiting(
                HttpResponse.BodyHandlers.ofByteArray(), MOST_ANSWER_BYTES));
    try {
      return pending.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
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

  private HttpRequest request(String model, long version, boolean withQuery, byte[] body)
      throws ServingFailure {
    String[] baseAndQuery = config.url().toString().split("(?=\\?)", 2);
    String url =
        "%s/v1/models/%s/versions/%s:predict%s"
            .formatted(
                baseAndQuery[0].replaceFirst("/+$", ""),
                model,
                version,
                withQuery ? baseAndQuery[1] : "");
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
