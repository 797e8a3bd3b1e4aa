package org.otparrivals.restart;

import com.google.common.collect.Sets;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.timetable.Timetable;

/**
 * The fields in which some objects keep what they have learned, found by reflection so that a new
 * field is saved without further work. A <em>part</em> is an object that a constructor has wired to
 * others. It stays in place, and only its fields' contents are replaced.
 *
 * <p>Left out are transient fields, final values such as settings, and wiring: functions, our own
 * open interfaces and records that hold one, the timetable and the drop counts. A trained model is
 * wiring, but the engine's own implementation of such an interface is a part.
 */
final class StateFields {
  private record Slot(Object part, Field field) {}

  private final List<Object> parts = new ArrayList<>();
  private final Set<Object> seen = Sets.newIdentityHashSet();
  private final List<Slot> slots = new ArrayList<>();

  /** Leaves out the parts that are {@code known} from other roots. */
  StateFields(List<Object> roots, List<Object> known) {
    seen.addAll(known);
    roots.forEach(this::addPart);
  }

  List<Object> listParts() {
    return parts;
  }

  /** Each field as its class and name, in the order of {@link #listValues}. */
  List<String> listNames() {
    return slots.stream()
        .map(slot -> slot.part().getClass().getName() + "." + slot.field().getName())
        .toList();
  }

  List<@Nullable Object> listValues() {
    List<@Nullable Object> values = new ArrayList<>();
    slots.forEach(slot -> values.add(get(slot.part(), slot.field())));
    return values;
  }

  void setValues(List<@Nullable Object> values) {
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      if (Modifier.isFinal(slot.field().getModifiers())) {
        refill(get(slot.part(), slot.field()), values.get(i));
      } else {
        try {
          slot.field().set(slot.part(), values.get(i));
        } catch (IllegalAccessException e) {
          throw new LinkageError("cannot set " + slot.field(), e);
        }
      }
    }
  }

  private void addPart(@Nullable Object part) {
    if (part == null || !seen.add(part)) {
      return;
    }
    parts.add(part);
    for (Field field : listFields(part.getClass())) {
      Class<?> type = field.getType();
      boolean fixed = Modifier.isFinal(field.getModifiers());
      if (Modifier.isTransient(field.getModifiers())) {
        continue;
      }
      field.setAccessible(true);
      if (isWiring(field.getGenericType())) {
        if (fixed && isOwnImplementation(type, get(part, field))) {
          addPart(get(part, field));
        }
      } else if (isOurs(type)
          && !type.isRecord()
          && !type.isEnum()
          && (fixed || holdsWiring(type))) {
        addPart(get(part, field));
      } else if (!fixed || isContainer(type)) {
        slots.add(new Slot(part, field));
      } else if (!isValue(type)) {
        throw new IllegalStateException(
            field + " cannot be saved; mark it transient if it need not be");
      }
    }
  }

  private static List<Field> listFields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> each = type; each != null && isOurs(each); each = each.getSuperclass()) {
      Stream.of(each.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .sorted(Comparator.comparing(Field::getName))
          .forEach(fields::add);
    }
    return fields;
  }

  private static boolean isOwnImplementation(Class<?> type, @Nullable Object value) {
    return type.isInterface()
        && value != null
        && value.getClass().getPackageName().equals(type.getPackageName())
        && value.getClass().getCanonicalName() != null
        && !value.getClass().isRecord();
  }

  private static boolean holdsWiring(Class<?> type) {
    return listFields(type).stream().anyMatch(field -> isWiring(field.getGenericType()));
  }

  private static boolean isWiring(Type type) {
    return switch (type) {
      case Class<?> raw ->
          raw == Timetable.class
              || raw == DropCounts.class
              || raw.getPackageName().equals("java.util.function")
              || isOpenInterface(raw)
              || (raw.isRecord()
                  && listFields(raw).stream().anyMatch(field -> isOpenInterface(field.getType())));
      case ParameterizedType generic ->
          isWiring(generic.getRawType())
              || Stream.of(generic.getActualTypeArguments()).anyMatch(StateFields::isWiring);
      default -> false;
    };
  }

  private static boolean isOpenInterface(Class<?> type) {
    return isOurs(type) && type.isInterface() && !type.isSealed();
  }

  private static boolean isOurs(Class<?> type) {
    return !type.isArray() && type.getName().startsWith("org.otparrivals.");
  }

  private static boolean isContainer(Class<?> type) {
    return type.isArray()
        || Map.class.isAssignableFrom(type)
        || Collection.class.isAssignableFrom(type);
  }

  private static boolean isValue(Class<?> type) {
    return type.isPrimitive()
        || type.isRecord()
        || type.isEnum()
        || type == String.class
        || type.getPackageName().equals("java.time");
  }

  @SuppressWarnings("unchecked")
  private static void refill(@Nullable Object container, @Nullable Object saved) {
    // A constant may be immutable, and needs no refilling.
    if (container == null || saved == null || container.equals(saved)) {
      return;
    }
    switch (container) {
      case Map<?, ?> map -> {
        map.clear();
        ((Map<Object, Object>) map).putAll((Map<?, ?>) saved);
      }
      case Collection<?> collection -> {
        collection.clear();
        ((Collection<Object>) collection).addAll((Collection<?>) saved);
      }
      default -> System.arraycopy(saved, 0, container, 0, Array.getLength(container));
    }
  }

  private static @Nullable Object get(Object part, Field field) {
    try {
      return field.get(part);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read " + field, e);
    }
  }
}
