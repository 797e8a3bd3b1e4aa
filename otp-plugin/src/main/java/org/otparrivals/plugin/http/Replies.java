package org.otparrivals.plugin.http;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Feeds;

/** The responses that our routes have in common. */
public final class Replies {
  private Replies() {}

  public static Response json(JsonNode body) {
    return Response.ok(body.toString(), "application/json;charset=utf-8")
        .header(HttpHeaders.CACHE_CONTROL, "no-store")
        .build();
  }

  /** Answers for one feed, or with 404 if it is not configured. */
  public static Response forFeed(
      Feeds feeds, String feedId, Function<ForecastSource, Response> reply) {
    return feeds
        .find(feedId)
        .map(reply)
        .orElseGet(() -> problem(Response.Status.NOT_FOUND, "No feed has that id.").build());
  }

  static Response.ResponseBuilder problem(Response.Status status, String message) {
    return Response.status(status).type(MediaType.TEXT_PLAIN_TYPE).entity(message + "\n");
  }
}
