package org.otparrivals.plugin.journey;

import org.opentripplanner.routing.api.request.RouteRequest;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.opentripplanner.transit.service.TransitService;

/** Who asks: the request's preferences, and the planner as that request sees it. */
record Rider(RouteRequest request, OtpServerRequestContext planner) {
  TransitService transit() {
    return planner.transitService();
  }
}
