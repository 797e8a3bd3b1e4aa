package org.otparrivals.plugin.graphql;

import com.google.common.base.Splitter;
import graphql.ErrorType;
import graphql.GraphqlErrorBuilder;
import graphql.execution.DataFetcherResult;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.FieldCoordinates;
import graphql.schema.GraphQLCodeRegistry;
import graphql.schema.GraphQLSchema;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.opentripplanner.apis.gtfs.GraphQLRequestContext;
import org.opentripplanner.apis.transmodel.TransmodelRequestContext;
import org.opentripplanner.model.plan.Leg;
import org.otparrivals.input.BadInputException;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.alert.TransferAlerts;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.plugin.journey.CallEstimate;
import org.otparrivals.plugin.journey.Journey;
import org.otparrivals.plugin.journey.JourneyCheck;
import org.otparrivals.plugin.journey.JourneyTransfer;
import org.otparrivals.plugin.journey.Journeys;
import org.otparrivals.plugin.journey.LegForecast;
import org.otparrivals.plugin.journey.TransferRisk;

/**
 * OTP's two GraphQL schemas with our fields. Built once; a field costs only when it is asked for.
 */
@Singleton
public final class ArrivalsSchemas {
  /** A {@code TimeInterval} of the schema. */
  public record TimeInterval(
      ZonedDateTime earliest, ZonedDateTime median, ZonedDateTime latest, Basis basis) {}

  private final TransferAlerts alerts;
  private final Faults faults;

  @Inject
  ArrivalsSchemas(TransferAlerts alerts, Faults faults) {
    this.alerts = alerts;
    this.faults = faults;
  }

  public GraphQLSchema extendGtfs(GraphQLSchema stock) {
    return extend(
        stock, Map.of("QueryType", stock.getQueryType().getName()), AlertFields::addToGtfs);
  }

  public GraphQLSchema extendTransmodel(GraphQLSchema stock) {
    String query = stock.getQueryType().getName();
    return extend(
        stock,
        Map.of("QueryType", query, "Itinerary", "TripPattern", "OffsetDateTime", "DateTime"),
        AlertFields::addToTransmodel);
  }

  private GraphQLSchema extend(
      GraphQLSchema stock, Map<String, String> names, Consumer<AlertFields> addAlerts) {
    SchemaAdditions additions = new SchemaAdditions(names);
    GraphQLCodeRegistry.Builder code = GraphQLCodeRegistry.newCodeRegistry(stock.getCodeRegistry());
    fetchers()
        .forEach(
            (path, fetcher) -> {
              List<String> parts = Splitter.on('.').splitToList(path);
              DataFetcher<Object> guarded =
                  env -> faults.orElse(path, () -> fetcher.apply(env), Optional.empty());
              code.dataFetcher(
                  FieldCoordinates.coordinates(additions.nameOf(parts.getFirst()), parts.getLast()),
                  guarded);
            });
    if (alerts.isEnabled()) {
      addAlerts.accept(new AlertFields(stock, code, alerts, faults));
    }
    return additions.addTo(stock, code.build());
  }

  /** graphql-java turns an empty Optional into null. */
  private static Map<String, Function<DataFetchingEnvironment, Object>> fetchers() {
    Map<String, Function<DataFetchingEnvironment, Object>> all = new HashMap<>();
    all.put("Leg.transferRisk", env -> journeys(env).findTransferOnto(source(env)));
    all.put("Leg.departureInterval", env -> interval(env, LegForecast::findDeparture));
    all.put("Leg.arrivalInterval", env -> interval(env, LegForecast::findArrival));
    all.put(
        "Itinerary.transferProbability",
        env -> journeys(env).find(source(env)).flatMap(Journey::findProbability));
    all.put("TransferRisk.probability", env -> transfer(env).risk().probability());
    all.put("TransferRisk.level", env -> transfer(env).risk().level());
    all.put("TransferRisk.slackSeconds", env -> transfer(env).risk().slackSeconds());
    all.put(
        "TransferRisk.expectedWaitSeconds",
        env ->
            Optional.of(transfer(env).risk())
                .filter(risk -> risk.basis() == Basis.HEADWAY)
                .map(TransferRisk::slackSeconds));
    all.put("TransferRisk.basis", env -> transfer(env).risk().basis());
    all.put("TransferRisk.nextDeparture", env -> transfer(env).findNextDeparture());
    all.put("TransferRisk.secondsLostIfMissed", env -> transfer(env).findSecondsLost());
    all.put("QueryType.recheckJourney", ArrivalsSchemas::recheck);
    all.put("JourneyCheck.legs", env -> check(env).legs());
    all.put("JourneyCheck.broken", env -> check(env).isBroken());
    all.put("JourneyCheck.transferProbability", env -> check(env).findProbability());
    all.put("JourneyCheck.alternative", env -> check(env).findAlternative());
    return all;
  }

  private static Object recheck(DataFetchingEnvironment env) {
    try {
      return journeys(env)
          .recheck(
              Objects.requireNonNull(env.getArgument("legIds")),
              env.getArgument("walkSpeed"),
              Boolean.TRUE.equals(env.getArgument("wheelchair")));
    } catch (BadInputException e) {
      var error = GraphqlErrorBuilder.newError(env).errorType(ErrorType.ValidationError);
      return DataFetcherResult.newResult()
          .error(error.message("%s", e.getMessage()).build())
          .build();
    }
  }

  private static Optional<TimeInterval> interval(
      DataFetchingEnvironment env, Function<LegForecast, Optional<CallEstimate>> end) {
    Leg leg = source(env);
    return journeys(env)
        .findForecast(leg)
        .flatMap(end)
        .map(
            estimate ->
                new TimeInterval(
                    at(estimate.time().p05(), leg),
                    at(estimate.time().median(), leg),
                    at(estimate.time().p95(), leg),
                    estimate.basis()));
  }

  private static ZonedDateTime at(double time, Leg leg) {
    return Instant.ofEpochSecond(Math.round(time)).atZone(leg.startTime().getZone());
  }

  @SuppressWarnings("deprecation") // OTP passes its context the old way.
  static Journeys journeys(DataFetchingEnvironment env) {
    Object context = env.getContext();
    return (Journeys)
        (context instanceof GraphQLRequestContext gtfs
            ? gtfs.routingService()
            : ((TransmodelRequestContext) Objects.requireNonNull(context)).getRoutingService());
  }

  private static JourneyTransfer transfer(DataFetchingEnvironment env) {
    return source(env);
  }

  private static JourneyCheck check(DataFetchingEnvironment env) {
    return source(env);
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // The schema fixes each field's source.
  private static <T> T source(DataFetchingEnvironment env) {
    return Objects.requireNonNull(env.getSource());
  }
}
