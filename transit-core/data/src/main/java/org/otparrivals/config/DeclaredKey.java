package org.otparrivals.config;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One key of a section, as its record declares it. */
record DeclaredKey(String name, Type type, Key key, boolean nullable) {
  static List<DeclaredKey> listOf(Class<?> section) {
    return Arrays.stream(section.getRecordComponents()).map(DeclaredKey::of).toList();
  }

  static Optional<DeclaredKey> findShorthand(Class<?> section) {
    return listOf(section).stream().filter(one -> one.key.shorthand()).findFirst();
  }

  static Class<?> classOf(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  /** What a list or a map holds. */
  static Type contentOf(Type type) {
    Type[] arguments = ((ParameterizedType) type).getActualTypeArguments();
    return arguments[arguments.length - 1];
  }

  static boolean isSection(Type type) {
    return classOf(type).isRecord() && type != HourRange.class;
  }

  boolean isRequired() {
    return !nullable && key.fallback().isEmpty() && type instanceof Class && !isSection(type);
  }

  private static DeclaredKey of(RecordComponent component) {
    return new DeclaredKey(
        component.getName(),
        component.getGenericType(),
        component.getAnnotation(Key.class),
        component.getAnnotatedType().isAnnotationPresent(Nullable.class));
  }
}
