package org.otparrivals.config;

import java.math.BigDecimal;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Reads single values. A complaint never repeats the value, which may be a secret. */
final class Scalars {
  private Scalars() {}

  static Object parse(String text, Class<?> type, Key key, Path directory) {
    try {
      Object value = convert(text.strip(), type, directory);
      double size =
          switch (value) {
            case Number number -> number.doubleValue();
            case Duration duration -> duration.toMillis() / 1000.0;
            default -> Double.NaN;
          };
      if (size < key.min() || size > key.max()) {
        throw new IllegalArgumentException("out of range");
      }
      return value;
    } catch (IllegalArgumentException
        | DateTimeException
        | ArithmeticException
        | URISyntaxException e) {
      // The cause's message may quote the value.
      throw new IllegalArgumentException("must be " + describe(type, key));
    }
  }

  /** The values allowed, in words. */
  static String describe(Class<?> type, Key key) {
    if (type.isEnum()) {
      return "one of " + String.join(", ", listChoices(type));
    }
    return switch (type.getSimpleName()) {
      case "boolean" -> "true or false";
      case "int" -> "a whole number" + range(key, Scalars::plain);
      case "double" -> "a number" + range(key, Scalars::plain);
      case "Duration" -> "an ISO 8601 duration" + range(key, Scalars::isoDuration);
      case "LocalTime" -> "a time of day as HH:MM";
      case "HourRange" -> "a span as HH:MM-HH:MM";
      case "URI" -> "an http, https or file URL";
      case "Path" -> "a path";
      default -> "text that is not empty";
    };
  }

  static List<String> listChoices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants()).map(each -> spelling(each.toString())).toList();
  }

  private static Object convert(String text, Class<?> type, Path directory)
      throws URISyntaxException {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("empty");
    }
    if (type.isEnum()) {
      return type.getEnumConstants()[indexIn(listChoices(type), text)];
    }
    return switch (type.getSimpleName()) {
      case "boolean" -> indexIn(List.of("false", "true"), text) == 1;
      case "int" -> Integer.valueOf(new BigDecimal(text).intValueExact());
      case "double" -> Double.valueOf(new BigDecimal(text).doubleValue());
      case "Duration" -> duration(text.toUpperCase(Locale.ROOT));
      case "LocalTime" -> timeOfDay(text);
      case "HourRange" -> hourRange(text.split(" *[-–] *", -1));
      case "URI" -> url(text, directory);
      case "Path" -> directory.resolve(text).normalize();
      default -> text;
    };
  }

  private static int indexIn(List<String> choices, String text) {
    int index = choices.indexOf(spelling(text));
    if (index < 0) {
      throw new IllegalArgumentException("not a choice");
    }
    return index;
  }

  private static String spelling(String word) {
    return word.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** OTP also takes {@code 15s}, {@code 1h30m} and {@code 2d}. */
  private static Duration duration(String text) {
    String iso = text.startsWith("P") ? text : text.replaceFirst("^(\\d+D)?", "P$1T");
    return Duration.parse(iso.replaceFirst("T$", ""));
  }

  private static LocalTime timeOfDay(String text) {
    return text.equals("24:00")
        ? LocalTime.MIDNIGHT
        : LocalTime.parse(text.replaceFirst("^(\\d):", "0$1:"));
  }

  private static HourRange hourRange(String[] ends) {
    if (ends.length != 2) {
      throw new IllegalArgumentException("not two times");
    }
    return new HourRange(timeOfDay(ends[0]), timeOfDay(ends[1]));
  }

  private static URI url(String text, Path directory) throws URISyntaxException {
    URI url = new URI(text);
    String scheme = spelling(String.valueOf(url.getScheme()));
    if (scheme.equals("file")) {
      return (url.isOpaque() ? directory.resolve(url.getSchemeSpecificPart()) : Path.of(url))
          .toUri();
    }
    if (!scheme.matches("https?") || url.getRawAuthority() == null) {
      throw new IllegalArgumentException("not a web address");
    }
    return url;
  }

  private static String range(Key key, Function<Double, String> format) {
    if (Double.isInfinite(key.min())) {
      return "";
    }
    return Double.isInfinite(key.max())
        ? " of at least " + format.apply(key.min())
        : " from " + format.apply(key.min()) + " to " + format.apply(key.max());
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static String isoDuration(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000)).toString();
  }
}
