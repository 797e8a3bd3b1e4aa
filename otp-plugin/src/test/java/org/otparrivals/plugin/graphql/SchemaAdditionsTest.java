package org.otparrivals.plugin.graphql;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.is;

import graphql.schema.GraphQLEnumType;
import graphql.schema.GraphQLEnumValueDefinition;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLTypeUtil;
import graphql.schema.idl.SchemaGenerator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.transfer.RiskLevel;

class SchemaAdditionsTest {
  private final GraphQLSchema stock =
      SchemaGenerator.createdMockedSchema(
          """
          scalar DateTime
          type Query { trip: TripPattern }
          type TripPattern { legs: [Leg] }
          type Leg { start: DateTime, distance: Float, headway: Int }
          """);
  private final GraphQLSchema extended =
      new SchemaAdditions(
              Map.of(
                  "QueryType", "Query", "Itinerary", "TripPattern", "OffsetDateTime", "DateTime"))
          .addTo(stock, stock.getCodeRegistry());

  @Test
  void ourFieldsJoinTheStockOnesUnderThatSchemasNames() {
    assertThat(listFields("TripPattern"), containsInAnyOrder("legs", "transferProbability"));
    assertThat(listFields("Query"), containsInAnyOrder("trip", "recheckJourney"));
    assertThat(typeOf("TimeInterval", "median"), is("DateTime!"));
    assertThat(typeOf("JourneyCheck", "alternative"), is("TripPattern"));
  }

  @Test
  void theSchemaHasEveryValueThatTheCodeCanAnswer() {
    assertThat(listValues("ForecastBasis"), containsInAnyOrder(names(Basis.values())));
    assertThat(listValues("TransferRiskLevel"), containsInAnyOrder(names(RiskLevel.values())));
  }

  private List<String> listFields(String type) {
    return extended.getObjectType(type).getFields().stream()
        .map(GraphQLFieldDefinition::getName)
        .toList();
  }

  private String typeOf(String type, String field) {
    return GraphQLTypeUtil.simplePrint(extended.getObjectType(type).getField(field).getType());
  }

  private List<String> listValues(String type) {
    return extended.<GraphQLEnumType>getTypeAs(type).getValues().stream()
        .map(GraphQLEnumValueDefinition::getName)
        .toList();
  }

  private static String[] names(Enum<?>[] values) {
    return Stream.of(values).map(Enum::name).toArray(String[]::new);
  }
}
