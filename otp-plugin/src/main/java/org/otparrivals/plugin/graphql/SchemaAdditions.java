package org.otparrivals.plugin.graphql;

import graphql.language.Description;
import graphql.language.EnumTypeDefinition;
import graphql.language.InputValueDefinition;
import graphql.language.ListType;
import graphql.language.NonNullType;
import graphql.language.ObjectTypeDefinition;
import graphql.language.Type;
import graphql.language.TypeName;
import graphql.schema.GraphQLArgument;
import graphql.schema.GraphQLCodeRegistry;
import graphql.schema.GraphQLEnumType;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.GraphQLInputType;
import graphql.schema.GraphQLList;
import graphql.schema.GraphQLNonNull;
import graphql.schema.GraphQLObjectType;
import graphql.schema.GraphQLOutputType;
import graphql.schema.GraphQLSchema;
import graphql.schema.GraphQLSchemaElement;
import graphql.schema.GraphQLType;
import graphql.schema.GraphQLTypeReference;
import graphql.schema.GraphQLTypeVisitorStub;
import graphql.schema.SchemaTransformer;
import graphql.schema.idl.SchemaParser;
import graphql.schema.idl.TypeDefinitionRegistry;
import graphql.util.TraversalControl;
import graphql.util.TraverserContext;
import graphql.util.TreeTransformerUtil;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The types and fields of {@code arrivals.graphqls}, added to one of OTP's finished schemas.
 * graphql-java applies {@code extend type} only while a schema is first built.
 */
final class SchemaAdditions {
  private final TypeDefinitionRegistry definitions;
  private final Map<String, String> names;

  /** {@code names} maps the GTFS API's type names to those of the schema at hand. */
  SchemaAdditions(Map<String, String> names) {
    this.names = names;
    try (InputStream text = SchemaAdditions.class.getResourceAsStream("arrivals.graphqls")) {
      definitions = new SchemaParser().parse(Objects.requireNonNull(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String nameOf(String gtfsName) {
    return names.getOrDefault(gtfsName, gtfsName);
  }

  GraphQLSchema addTo(GraphQLSchema stock, GraphQLCodeRegistry fetchers) {
    Map<String, List<GraphQLFieldDefinition>> added = new HashMap<>();
    definitions
        .objectTypeExtensions()
        .forEach((name, extensions) -> added.put(nameOf(name), fieldsOf(extensions.getFirst())));
    GraphQLSchema withTypes =
        stock.transform(schema -> schema.additionalTypes(listTypes()).codeRegistry(fetchers));
    return SchemaTransformer.transformSchema(
        withTypes,
        new GraphQLTypeVisitorStub() {
          @Override
          public TraversalControl visitGraphQLObjectType(
              GraphQLObjectType type, TraverserContext<GraphQLSchemaElement> context) {
            List<GraphQLFieldDefinition> fields = added.remove(type.getName());
            return fields == null
                ? TraversalControl.CONTINUE
                : TreeTransformerUtil.changeNode(
                    context, type.transform(with -> with.fields(fields)));
          }
        });
  }

  private Set<GraphQLType> listTypes() {
    Set<GraphQLType> types = new LinkedHashSet<>();
    for (ObjectTypeDefinition type : definitions.getTypes(ObjectTypeDefinition.class)) {
      types.add(
          GraphQLObjectType.newObject()
              .name(type.getName())
              .description(textOf(type.getDescription()))
              .fields(fieldsOf(type))
              .build());
    }
    for (EnumTypeDefinition type : definitions.getTypes(EnumTypeDefinition.class)) {
      var values =
          GraphQLEnumType.newEnum().name(type.getName()).description(textOf(type.getDescription()));
      type.getEnumValueDefinitions()
          .forEach(
              value ->
                  values.value(value.getName(), value.getName(), textOf(value.getDescription())));
      types.add(values.build());
    }
    return types;
  }

  private List<GraphQLFieldDefinition> fieldsOf(ObjectTypeDefinition type) {
    return type.getFieldDefinitions().stream()
        .map(
            field ->
                GraphQLFieldDefinition.newFieldDefinition()
                    .name(field.getName())
                    .description(textOf(field.getDescription()))
                    .type((GraphQLOutputType) typeOf(field.getType()))
                    .arguments(
                        field.getInputValueDefinitions().stream().map(this::argumentOf).toList())
                    .build())
        .toList();
  }

  private GraphQLArgument argumentOf(InputValueDefinition argument) {
    return GraphQLArgument.newArgument()
        .name(argument.getName())
        .description(textOf(argument.getDescription()))
        .type((GraphQLInputType) typeOf(argument.getType()))
        .build();
  }

  private GraphQLType typeOf(Type<?> type) {
    return switch (type) {
      case NonNullType required -> GraphQLNonNull.nonNull(typeOf(required.getType()));
      case ListType list -> GraphQLList.list(typeOf(list.getType()));
      default -> GraphQLTypeReference.typeRef(nameOf(((TypeName) type).getName()));
    };
  }

  private static String textOf(Description description) {
    return description.getContent().strip();
  }
}
