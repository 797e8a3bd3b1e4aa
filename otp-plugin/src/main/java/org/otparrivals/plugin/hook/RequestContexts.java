package org.otparrivals.plugin.hook;

import graphql.schema.GraphQLSchema;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.graphql.ArrivalsSchemas;
import org.otparrivals.plugin.journey.Journeys;

/** Gives each request OTP's own context, but with our routing service and schemas. */
@Singleton
final class RequestContexts implements Supplier<OtpServerRequestContext> {
  private final OtpAdapter otp;
  private final Journeys.Parts parts;
  private final Map<String, GraphQLSchema> schemasByMethod = new HashMap<>();

  @Inject
  RequestContexts(OtpAdapter otp, ArrivalsSchemas schemas, Journeys.Parts parts) {
    this.otp = otp;
    OtpServerRequestContext own = otp.createRequestContext();
    this.parts = parts;
    // An API that is switched off has no schema.
    Optional.ofNullable(own.gtfsSchema())
        .ifPresent(schema -> schemasByMethod.put("gtfsSchema", schemas.extendGtfs(schema)));
    Optional.ofNullable(own.transmodelSchema())
        .ifPresent(
            schema -> schemasByMethod.put("transmodelSchema", schemas.extendTransmodel(schema)));
  }

  @Override
  public OtpServerRequestContext get() {
    OtpServerRequestContext context = otp.createRequestContext();

    Journeys journeys = new Journeys(parts, context);
    return (OtpServerRequestContext)
        Proxy.newProxyInstance(
            OtpServerRequestContext.class.getClassLoader(),
            new Class<?>[] {OtpServerRequestContext.class},
            (_, method, arguments) -> {
              Object ours =
                  method.getName().equals("routingService")
                      ? journeys
                      : schemasByMethod.get(method.getName());
              try {
                return ours != null ? ours : method.invoke(context, arguments);
              } catch (InvocationTargetException e) {
                throw Objects.requireNonNullElse(e.getCause(), e);
              }
            });
  }
}
