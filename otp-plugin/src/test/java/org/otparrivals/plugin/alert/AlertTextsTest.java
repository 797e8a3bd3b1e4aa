package org.otparrivals.plugin.alert;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import org.junit.jupiter.api.Test;
import org.otparrivals.input.BadInputException;

class AlertTextsTest {
  @Test
  void everyBundledLanguageTranslatesEveryText() {
    AlertTexts texts = new AlertTexts(Map.of());
    for (String key :
        ResourceBundle.getBundle("org.otparrivals.plugin.alert.transfers", Locale.ROOT).keySet()) {
      assertThat(
          key,
          texts.listLanguages().stream()
              .map(language -> texts.format(language, key, Map.of()))
              .distinct()
              .toList(),
          hasSize(3));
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
        new AlertTexts(Map.of("de-AT", Map.of("noNext", "Aus."), "sv", Map.of("noNext", "Slut.")));

    assertThat(texts.format("de", "noNext", Map.of()), is("Aus."));
    assertThat(texts.format("de", "chancePoor", Map.of()), is("eher nicht"));
    assertThat(texts.format("sv", "chancePoor", Map.of()), is("a poor chance"));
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
