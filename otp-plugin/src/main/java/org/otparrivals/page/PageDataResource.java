package org.otparrivals.page;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.OperatorConfig;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.http.OperatorRoute;
import org.otparrivals.plugin.http.Replies;

/** The JSON that only the operator's page reads. It may change with any release. */
@Path("/arrivals/{feedId}/view")
@OperatorRoute
public final class PageDataResource {
  private final Feeds feeds;
  private final OperatorConfig config;

  @Inject
  PageDataResource(Feeds feeds, ArrivalsConfig config) {
    this.feeds = feeds;
    this.config = config.operator();
  }

  @GET
  @Path("network")
  public Response getNetwork(
      @PathParam("feedId") String feedId, @QueryParam("route") @DefaultValue("") String routeId) {
    return answer(
        feedId,
        source ->
            NetworkView.toJson(source.timetable(), routeId)
                .put("mapTiles", config.mapTiles())
                .put("mapAttribution", config.mapAttribution()));
  }

  @GET
  @Path("traffic")
  public Response getTraffic(
      @PathParam("feedId") String feedId,
      @QueryParam("route") @DefaultValue("") String routeId,
      @QueryParam("against") @DefaultValue("") String against) {
    return answer(feedId, source -> TrafficView.toJson(source, routeId, against.equals("usual")));
  }

  /** An empty object if the run has no forecast. */
  @GET
  @Path("trip")
  public Response getTrip(
      @PathParam("feedId") String feedId, @QueryParam("run") @DefaultValue("") String run) {
    return answer(
        feedId,
        source ->
            source.forecast().listTrips().stream()
                .filter(trip -> run.endsWith(trip.run().trip().id()))
                .filter(trip -> TripView.keyOf(trip.run()).equals(run))
                .findFirst()
                .map(TripView::toJson)
                .orElseGet(JsonNodeFactory.instance::objectNode));
  }

  @GET
  @Path("insight")
  public Response getInsight(@PathParam("feedId") String feedId) {
    return answer(feedId, InsightView::toJson);
  }

  @GET
  @Path("trends")
  public Response getTrends(
      @PathParam("feedId") String feedId, @QueryParam("period") @DefaultValue("") String period) {
    return answer(feedId, source -> TrendView.toJson(source, period.equals("month")));
  }

  private Response answer(String feedId, Function<ForecastSource, ObjectNode> view) {
    return Replies.forFeed(feeds, feedId, source -> Replies.json(view.apply(source)));
  }
}
