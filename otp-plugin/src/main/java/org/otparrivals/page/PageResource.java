package org.otparrivals.page;

import com.google.common.io.Resources;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.net.URL;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.plugin.http.OperatorRoute;

/** The files of the operator's page, from the jars. */
@Path("/arrivals")
@OperatorRoute(needsToken = false)
public final class PageResource {
  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/";
  private static final String TO_FOLDER =
      "<link rel=\"icon\" href=\"data:,\"><meta http-equiv=\"refresh\" content=\"0; url=arrivals/\">";

  private final String policy;

  @Inject
  PageResource(ArrivalsConfig config) {
    // The browser then holds the page to making no outside request, but for configured tiles.
    policy =
        "default-src 'self'; base-uri 'none'; form-action 'none'; img-src 'self' data:"
            + (config.operator().mapTiles() == null ? "" : " http: https:");
  }

  @GET
  public Response getPage(@Context UriInfo request) throws IOException {
    if (!request.getPath().endsWith("/")) {
      // The page's links are relative. A Location header would be made absolute, past any proxy.
      return Response.ok(TO_FOLDER, "text/html").build();
    }
    return serve("index.html", "text/html");
  }

  @GET
  @Path("page/{name: [a-z]+\\.(js|css)}")
  public Response getFile(@PathParam("name") String name) throws IOException {
    return serve(
        name.startsWith("leaflet.") ? LEAFLET + name : name,
        name.endsWith(".js") ? "text/javascript" : "text/css");
  }

  private Response serve(String resource, String type) throws IOException {
    URL file = PageResource.class.getResource(resource);
    if (file == null) {
      return Response.status(Response.Status.NOT_FOUND).build();
    }
    return Response.ok(Resources.toByteArray(file), type + ";charset=utf-8")
        .header("Content-Security-Policy", policy)
        .header("X-Content-Type-Options", "nosniff")
        .header(HttpHeaders.CACHE_CONTROL, "no-cache")
        .build();
  }
}
