package org.otparrivals.plugin.graphql;

import graphql.execution.DataFetcherResult;
import graphql.relay.Relay.ResolvedGlobalId;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.DataFetchingEnvironmentImpl;
import graphql.schema.FieldCoordinates;
import graphql.schema.GraphQLCodeRegistry;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.framework.graphql.GraphQLUtils;
import org.opentripplanner.model.plan.Leg;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.alert.TransferAlerts;
import org.otparrivals.plugin.journey.JourneyTransfer;

/** Puts our alerts into OTP's own fields, where clients that nobody changes look for them. */
final class AlertFields {
  /** Keys of the local context, which graphql-java hands down to the fields within a field. */
  private static final String BOARDED_LEG = "arrivalsBoardedLeg";

  private static final String ASKED_LEG = "arrivalsAskedLeg";

  /** In the node id of a stop that carries an alert, between the stop's id and the alert's. */
  private static final String WITH_ALERT = "#alert=";

  private record AskedLeg(Leg leg, String id) {}

  private final GraphQLSchema stock;
  private final GraphQLCodeRegistry.Builder code;
  private final TransferAlerts alerts;
  private final Faults faults;

  AlertFields(
      GraphQLSchema stock, GraphQLCodeRegistry.Builder code, TransferAlerts alerts, Faults faults) {
    this.stock = stock;
    this.code = code;
    this.alerts = alerts;
    this.faults = faults;
  }

  void addToTransmodel() {
    addToLeg("situations");
  }

  void addToGtfs() {
    addToLeg("alerts");
    addToBoardingStop();
    keepOnRefresh();
  }

  private void addToLeg(String field) {
    amend("Leg", field, env -> findWarned(env, env.getSource()), this::withAlert);
  }

  /** Digitransit reads only the alerts of a leg's route and stops. */
  private void addToBoardingStop() {
    amend(
        "Leg",
        "from",
        env -> Optional.<Leg>ofNullable(env.getSource()).filter(Leg::isTransitLeg),
        (env, leg, place) -> withContext(env, place, BOARDED_LEG, leg));
    amend(
        "Stop",
        "alerts",
        env -> findWarnedAtStop(env).filter(_ -> asksForTheStopsOwn(env)),
        this::withAlert);
    // Relay and Apollo merge all objects with one id, which would mix the itineraries' alerts.
    amend(
        "Stop",
        "id",
        this::findWarnedAtStop,
        (_, transfer, stockId) -> {
          ResolvedGlobalId id = (ResolvedGlobalId) Objects.requireNonNull(stockId);
          return new ResolvedGlobalId(
              id.getType(), id.getId() + WITH_ALERT + TransferAlerts.idOf(transfer.risk()));
        });
    wrap(stock.getQueryType().getName(), "node", node -> env -> node.get(withStockId(env)));
  }

  /** A warned leg's id names its feeder, so that {@code leg(id:)} can judge the transfer again. */
  private void keepOnRefresh() {
    amend(
        "Leg",
        "id",
        env ->
            findInContext(env, ASKED_LEG, AskedLeg.class)
                .filter(asked -> asked.leg().equals(env.getSource()))
                .map(AskedLeg::id)
                .or(() -> findWarned(env, env.getSource()).flatMap(JourneyTransfer::findLegId)),
        (_, id, _) -> id);
    amend(
        stock.getQueryType().getName(),
        "leg",
        env -> {
          String id = Objects.requireNonNull(env.getArgument("id"));
          return ArrivalsSchemas.journeys(env).findLeg(id).map(leg -> new AskedLeg(leg, id));
        },
        (env, asked, _) -> withContext(env, asked.leg(), ASKED_LEG, asked));
  }

  private Optional<JourneyTransfer> findWarned(DataFetchingEnvironment env, @Nullable Leg leg) {
    return Optional.ofNullable(leg)
        .flatMap(ArrivalsSchemas.journeys(env)::findTransferOnto)
        .filter(alerts::deservesAlert);
  }

  private Optional<JourneyTransfer> findWarnedAtStop(DataFetchingEnvironment env) {
    return findInContext(env, BOARDED_LEG, Leg.class)
        .filter(leg -> Objects.equals(leg.from().stop, env.getSource()))
        .flatMap(leg -> findWarned(env, leg));
  }

  private static boolean asksForTheStopsOwn(DataFetchingEnvironment env) {
    List<?> types = env.getArgument("types");
    return types == null
        || types.stream().map(String::valueOf).anyMatch(List.of("STOP", "STOP_ON_TRIPS")::contains);
  }

  private Object withAlert(
      DataFetchingEnvironment env, JourneyTransfer transfer, @Nullable Object agencys) {
    List<Object> all = new ArrayList<>(List.of(alerts.describe(transfer, listLocales(env))));
    if (agencys instanceof Iterable<?> others) {
      others.forEach(all::add);
    }
    return all;
  }

  /** Those that the alert's text fields name, then the request's. */
  private static List<Locale> listLocales(DataFetchingEnvironment env) {
    return Stream.concat(
            env.getSelectionSet().getImmediateFields().stream()
                .map(field -> field.getArguments().get("language"))
                .filter(Objects::nonNull)
                .map(tag -> Locale.forLanguageTag(tag.toString())),
            Stream.ofNullable(GraphQLUtils.getLocaleFromEnvironment(env)))
        // A request without Accept-Language comes as the wildcard.
        .filter(locale -> !List.of("", "*").contains(locale.getLanguage()))
        .toList();
  }

  private static DataFetchingEnvironment withStockId(DataFetchingEnvironment env) {
    if (env.getArgument("id") instanceof ResolvedGlobalId id && id.getId().contains(WITH_ALERT)) {
      String stop = id.getId().substring(0, id.getId().indexOf(WITH_ALERT));
      return DataFetchingEnvironmentImpl.newDataFetchingEnvironment(env)
          .arguments(Map.of("id", new ResolvedGlobalId(id.getType(), stop)))
          .build();
    }
    return env;
  }

  /** OTP keeps the request's locale in the same map. */
  private static Object withContext(
      DataFetchingEnvironment env, @Nullable Object data, String key, Object value) {
    Map<String, ?> inherited = env.getLocalContext();
    Map<String, Object> context = inherited == null ? new HashMap<>() : new HashMap<>(inherited);
    context.put(key, value);
    return DataFetcherResult.newResult().data(data).localContext(context).build();
  }

  private static <T> Optional<T> findInContext(
      DataFetchingEnvironment env, String key, Class<T> type) {
    return env.getLocalContext() instanceof Map<?, ?> context
        ? Optional.ofNullable(type.cast(context.get(key)))
        : Optional.empty();
  }

  private interface Amendment<T> {
    Object apply(DataFetchingEnvironment env, T found, @Nullable Object stockAnswer);
  }

  /** Changes a field's answer where something is found. If our code fails, OTP's answer stands. */
  private <T> void amend(
      String type,
      String field,
      Function<DataFetchingEnvironment, Optional<T>> finder,
      Amendment<T> amendment) {
    wrap(
        type,
        field,
        original ->
            env -> {
              Object answer = original.get(env);
              return faults
                  .orElse(
                      "alerts",
                      () -> finder.apply(env).map(found -> amendment.apply(env, found, answer)),
                      Optional.empty())
                  .orElse(answer);
            });
  }

  private void wrap(String type, String field, UnaryOperator<DataFetcher<?>> wrapper) {
    GraphQLObjectType parent = stock.getObjectType(type);
    code.dataFetcher(
        FieldCoordinates.coordinates(type, field),
        wrapper.apply(
            stock.getCodeRegistry().getDataFetcher(parent, parent.getFieldDefinition(field))));
  }
}
