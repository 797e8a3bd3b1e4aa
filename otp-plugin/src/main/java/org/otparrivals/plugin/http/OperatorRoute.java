package org.otparrivals.plugin.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a resource or method that the config can switch off or put behind a token. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface OperatorRoute {
  /**
   * False for the page's own files, which hold no data and which a browser asks for without one.
   */
  boolean needsToken() default true;
}
