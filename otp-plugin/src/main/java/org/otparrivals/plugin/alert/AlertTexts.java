package org.otparrivals.plugin.alert;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;

/** The words of the alerts in each language: our resource bundles, then the config's overrides. */
public final class AlertTexts {
  private static final String BUNDLE = "org.otparrivals.plugin.alert.transfers";
  private static final List<String> BUNDLED =
      List.of("en", "da", "de", "es", "fi", "fr", "it", "nl", "no", "pl", "pt", "sv");

  /** Bokmål and Nynorsk share the Norwegian texts, unless the config gives them their own. */
  private static final Map<String, String> ALIASES = Map.of("nb", "no", "nn", "no");

  /** Where the config has only the second of two texts, it serves for the first too. */
  private static final Map<String, String> STAND_INS =
      Map.of("uncertainHeader", "riskyHeader", "chanceHigh", "chanceGood");

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w*)}");
  private static final List<String> PLACEHOLDERS =
      List.of("stop", "line", "feeder", "time", "chance", "percent", "nextLine", "nextTime");

  private final Map<String, Map<String, String>> byLanguage = new TreeMap<>();

  public AlertTexts(Map<String, Map<String, String>> overrides) {
    BUNDLED.forEach(language -> byLanguage.put(language, bundled(language)));
    overrides.forEach(
        (tag, texts) -> {
          String language = Locale.forLanguageTag(tag.replace('_', '-')).getLanguage();
          if (language.isEmpty()) {
            throw problem(tag, "is not a language code such as en");
          }
          Map<String, String> known = byLanguage.computeIfAbsent(language, AlertTexts::bundled);
          texts.forEach((key, text) -> check(tag + "." + key, known.keySet(), key, text));
          STAND_INS.forEach(
              (key, other) -> known.compute(key, (_, ours) -> texts.getOrDefault(other, ours)));
          known.putAll(texts);
        });
  }

  Set<String> listLanguages() {
    return byLanguage.keySet();
  }

  /** The language whose texts a reader of that locale gets, if we have it. */
  Optional<String> findLanguage(Locale locale) {
    String language = locale.getLanguage();
    return Optional.ofNullable(byLanguage.containsKey(language) ? language : ALIASES.get(language));
  }

  /** Fills a text in one pass, so that a name with braces in it stays as it is. */
  String format(String language, String key, Map<String, String> values) {
    String text = Objects.requireNonNull(byLanguage.get(language)).get(key);
    return PLACEHOLDER
        .matcher(Objects.requireNonNull(text, key))
        .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(1), "")));
  }

  private static void check(String place, Set<String> keys, String key, String text) {
    if (!keys.contains(key)) {
      throw problem(place, "is not one of " + String.join(", ", keys));
    }
    for (Matcher found = PLACEHOLDER.matcher(text); found.find(); ) {
      if (!PLACEHOLDERS.contains(found.group(1))) {
        throw problem(place, "has " + found.group() + ", but can only have " + PLACEHOLDERS);
      }
    }
  }

  private static BadInputException problem(String place, String cause) {
    return new BadInputException(
        ArrivalsConfig.FILE_NAME + ": transfers.alertTexts." + place + " " + cause);
  }

  /** A language without a bundle starts from English, whatever the machine's own is. */
  private static Map<String, String> bundled(String language) {
    ResourceBundle bundle =
        ResourceBundle.getBundle(
            BUNDLE,
            Locale.of(language),
            ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES));
    Map<String, String> texts = new TreeMap<>();
    bundle.keySet().forEach(key -> texts.put(key, bundle.getString(key)));
    return texts;
  }
}
