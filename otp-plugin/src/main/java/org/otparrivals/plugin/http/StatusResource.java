package org.otparrivals.plugin.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Locale;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.times.Updaters;

/** How each feed is doing, and what the planner has made of it. */
@Path("/arrivals/status")
@OperatorRoute
public final class StatusResource {
  private final Feeds feeds;
  private final Updaters updaters;
  private final Faults faults;
  private final ArrivalsConfig config;

  @Inject
  StatusResource(Feeds feeds, Updaters updaters, Faults faults, ArrivalsConfig config) {
    this.feeds = feeds;
    this.updaters = updaters;
    this.faults = faults;
    this.config = config;
  }

  @GET
  public Response get() {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    status.put("mode", config.mode().name().toLowerCase(Locale.ROOT));
    status.put("otpVersion", OtpInternals.version());
    ArrayNode list = status.putArray("feeds");
    for (ForecastSource source : feeds.list()) {
      list.addObject()
          .put("feedId", source.feedId())
          .<ObjectNode>setAll(faults.orElse("status", source::status, status.objectNode()))
          .set("planner", updaters.get(source.feedId()).status());
    }
    status.set("faults", faults.status());
    return Replies.json(status);
  }
}
