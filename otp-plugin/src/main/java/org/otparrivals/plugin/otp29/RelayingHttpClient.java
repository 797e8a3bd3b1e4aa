package org.otparrivals.plugin.otp29;

import com.google.transit.realtime.GtfsRealtime.FeedHeader;
import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.io.IOException;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.CloseableHttpResponse;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.CloseMode;
import org.otparrivals.polling.FetchException;
import org.otparrivals.polling.Relay;

/** An updater's own HTTP client, which also gives each answer to a relay. */
final class RelayingHttpClient extends CloseableHttpClient {
  private static final FeedMessage NO_CONTENT =
      FeedMessage.newBuilder()
          .setHeader(FeedHeader.newBuilder().setGtfsRealtimeVersion("2.0"))
          .build();

  private final CloseableHttpClient client;
  private final Relay relay;

  RelayingHttpClient(CloseableHttpClient client, Relay relay) {
    this.client = client;
    this.relay = relay;
  }

  @Override
  protected CloseableHttpResponse doExecute(
      HttpHost target, ClassicHttpRequest request, HttpContext context) throws IOException {
    try (ClassicHttpResponse response = client.executeOpen(target, request, context)) {
      var copy = new BasicClassicHttpResponse(response.getCode(), response.getReasonPhrase());
      copy.setHeaders(response.getHeaders());
      byte[] body = new byte[0];
      if (response.getEntity() != null) {
        body = EntityUtils.toByteArray(response.getEntity());
        copy.setEntity(new ByteArrayEntity(body, null));
      }
      if (response.getCode() / 100 == 2) {
        relay.offer(
            response.getCode() == HttpStatus.SC_NO_CONTENT ? NO_CONTENT.toByteArray() : body);
      } else {
        relay.fail(new FetchException("HTTP " + response.getCode(), ""));
      }
      return CloseableHttpResponse.adapt(copy);
    } catch (IOException e) {
      // Its message may hold the URL, and so a key.
      relay.fail(new FetchException("connection", e.getClass().getSimpleName()));
      throw e;
    } finally {
      relay.markPrimed();
    }
  }

  @Override
  public void close(CloseMode mode) {
    client.close(mode);
  }

  @Override
  public void close() throws IOException {
    client.close();
  }
}
