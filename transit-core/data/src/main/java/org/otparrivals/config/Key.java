package org.otparrivals.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a record component as a key of the config file. The reader, the JSON Schema and the
 * reference all follow from it. A key is required unless it has a fallback, is nullable, or is a
 * list, a map or a section.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Key {
  /** What it means, for the reference. */
  String value();

  /** The default, as it would be written in the file. */
  String fallback() default "";

  /** The least number, or the fewest seconds of a duration. */
  double min() default Double.NEGATIVE_INFINITY;

  /** The greatest number, or the most seconds of a duration. */
  double max() default Double.POSITIVE_INFINITY;

  /** Whether this key's value may be written in place of its whole section. */
  boolean shorthand() default false;
}
