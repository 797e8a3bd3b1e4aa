package org.otparrivals.plugin.http;

import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.realtime.TripUpdatesFeed;

/** The forecast as GTFS-Realtime. It is meant for other systems, so it needs no token. */
@Path("/arrivals/{feedId}/trip-updates.pb")
public final class TripUpdatesResource {
  private final Feeds feeds;
  private final Map<String, TripUpdatesFeed> encoders = new ConcurrentHashMap<>();

  @Inject
  TripUpdatesResource(Feeds feeds) {
    this.feeds = feeds;
  }

  @GET
  public Response get(@PathParam("feedId") String feedId) {
    return Replies.forFeed(
        feeds,
        feedId,
        source -> {
          TripUpdatesFeed encoder = encoders.computeIfAbsent(feedId, _ -> new TripUpdatesFeed());
          return Response.ok(
                  encoder.encode(source.forecast(), source.now()), "application/x-protobuf")
              .header(HttpHeaders.CACHE_CONTROL, "no-cache")
              .build();
        });
  }
}
