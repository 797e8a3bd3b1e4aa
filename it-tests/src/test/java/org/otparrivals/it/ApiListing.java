package org.otparrivals.it;

import com.google.common.reflect.ClassPath;
import com.google.common.reflect.TypeToken;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Lists what a program can link against. At a release, run it with that release's jars on the class
 * path and save its output as {@code released-api.txt}.
 */
final class ApiListing {
  /** Starts the line of a method that subclasses have to implement. */
  static final String DUTY = "abstract ";

  private static final String OURS = "org.otparrivals.";

  private ApiListing() {}

  static void main() throws IOException, ClassNotFoundException {
    Set<String> names = new TreeSet<>();
    for (var found : ClassPath.from(ApiListing.class.getClassLoader()).getAllClasses()) {
      if (found.getName().startsWith(OURS)) {
        names.add(found.getName().substring(OURS.length()));
      }
    }
    for (String name : names) {
      if (isReachable(load(name))) {
        System.out.println(name);
        describe(load(name)).forEach(fact -> System.out.println("  " + fact));
      }
    }
  }

  static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(OURS + name, false, ApiListing.class.getClassLoader());
  }

  /** One line for each thing that a caller or a subclass may rely on, inherited ones included. */
  static Set<String> describe(Class<?> type) {
    Set<String> facts = new TreeSet<>();
    if (!isReachable(type)) {
      return facts;
    }
    facts.add(type.isInterface() ? "is an interface" : "is a class");
    boolean extensible = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    if (extensible) {
      facts.add("is extensible");
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      add(facts, constructor.getModifiers(), "new" + parameters(constructor));
    }
    for (Class<?> ancestor : TypeToken.of(type).getTypes().rawTypes()) {
      if (ancestor != type && ancestor != Object.class && isReachable(ancestor)) {
        facts.add("extends " + nameOf(ancestor));
      }
      if (ancestor.getName().startsWith(OURS)) {
        addMembers(facts, ancestor);
      }
    }
    for (Method method : type.getMethods()) {
      if (extensible && Modifier.isAbstract(method.getModifiers())) {
        facts.add(DUTY + signature(method));
      }
    }
    return facts;
  }

  private static void addMembers(Set<String> facts, Class<?> type) {
    for (Field field : type.getDeclaredFields()) {
      add(facts, field.getModifiers(), nameOf(field.getType()) + " " + field.getName());
    }
    for (Method method : type.getDeclaredMethods()) {
      if (!method.isSynthetic()) {
        add(facts, method.getModifiers(), signature(method));
      }
    }
  }

  private static void add(Set<String> facts, int modifiers, String member) {
    if (isVisible(modifiers)) {
      int kept = modifiers & (Modifier.PROTECTED | Modifier.STATIC);
      facts.add((Modifier.toString(kept) + " " + member).strip());
    }
  }

  private static String signature(Method method) {
    return nameOf(method.getReturnType()) + " " + method.getName() + parameters(method);
  }

  private static String parameters(Executable executable) {
    return Arrays.stream(executable.getParameterTypes())
        .map(ApiListing::nameOf)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static String nameOf(Class<?> type) {
    return type.getTypeName().replace(OURS, "").replace("java.lang.", "");
  }

  private static boolean isReachable(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isReachable(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
