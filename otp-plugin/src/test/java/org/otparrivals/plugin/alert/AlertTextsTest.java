package org.otparrivals.plugin.alert;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.otparrivals.input.BadInputException;

class AlertTextsTest {
  @Test
  void everyLanguageTranslatesEveryTextWithTheSamePlaceholders() {
    AlertTexts texts = new AlertTexts(Map.of());
    ResourceBundle english =
        ResourceBundle.getBundle("org.otparrivals.plugin.alert.transfers", Locale.ROOT);
    Map<String, String> marks =
        Stream.of("stop", "line", "feeder", "time", "chance", "nextLine", "nextTime")
            .collect(Collectors.toMap(name -> name, name -> "{" + name + "}"));

    assertThat(texts.listLanguages(), hasSize(12));
    for (String language : texts.listLanguages()) {
      for (String key : english.keySet()) {
        String text = texts.format(language, key, marks);
        String original = english.getString(key);
        assertThat(language + " " + key, text.equals(original), is(language.equals("en")));
        marks
            .values()
            .forEach(mark -> assertThat(text, text.contains(mark), is(original.contains(mark))));
      }
    }
  }

  @Test
  void aNameWithBracesOrDollarsStaysAsItIs() {
    String text =
        new AlertTexts(Map.of())
            .format("en", "riskyHeader", Map.of("stop", "{line} $1 \\", "line", "7"));

    assertThat(text, is("Tight transfer at {line} $1 \\"));
  }

  @Test
  void anOverrideReplacesOneTextAndANewLanguageFallsBackOnEnglish() {
    AlertTexts texts =
        new AlertTexts(Map.of("de-AT", Map.of("noNext", "Aus."), "cs", Map.of("noNext", "Konec.")));

    assertThat(texts.format("de", "noNext", Map.of()), is("Aus."));
    assertThat(texts.format("de", "chancePoor", Map.of()), is("eher nicht"));
    assertThat(texts.format("cs", "chancePoor", Map.of()), is("a poor chance"));
  }

  @Test
  void anUnknownKeyOrPlaceholderIsRefusedByName() {
    assertThat(
        refusal("riskyTitle", "x"),
        containsString("transfers.alertTexts.en.riskyTitle is not one of"));
    assertThat(refusal("risky", "at {station}"), containsString("has {station}"));
  }

  private static String refusal(String key, String text) {
    return assertThrows(
            BadInputException.class, () -> new AlertTexts(Map.of("en", Map.of(key, text))))
        .getMessage();
  }
}
