package org.otparrivals.plugin.http;

import jakarta.inject.Inject;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.OperatorConfig;

/** Enforces {@link OperatorRoute}. */
public final class OperatorGuard implements DynamicFeature {
  private final OperatorConfig config;

  @Inject
  OperatorGuard(ArrivalsConfig config) {
    this.config = config.operator();
  }

  @Override
  public void configure(ResourceInfo resource, FeatureContext context) {
    OperatorRoute onMethod = resource.getResourceMethod().getAnnotation(OperatorRoute.class);
    OperatorRoute route =
        onMethod != null
            ? onMethod
            : resource.getResourceClass().getAnnotation(OperatorRoute.class);
    if (route != null) {
      context.register((ContainerRequestFilter) request -> check(route, request));
    }
  }

  private void check(OperatorRoute route, ContainerRequestContext request) {
    if (!config.enabled()) {
      request.abortWith(
          Replies.problem(Response.Status.NOT_FOUND, "The operator's routes are switched off.")
              .build());
    } else if (route.needsToken()
        && !config.admits(request.getHeaderString(HttpHeaders.AUTHORIZATION))) {
      request.abortWith(
          Replies.problem(Response.Status.UNAUTHORIZED, "This route needs the operator's token.")
              .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
              .build());
    }
  }
}
