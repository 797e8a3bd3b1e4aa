package org.otparrivals.plugin.alert;

import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.i18n.I18NString;
import org.opentripplanner.core.model.i18n.TranslatedString;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.otparrivals.config.TransfersConfig;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.plugin.journey.TransferRisk;
import org.otparrivals.transfer.RiskLevel;

/**
 * The header and the description of one alert, in every language.
 *
 * @param next the departure to take after a miss
 * @param asked the request's locales, most wanted first; they decide how clock times are written
 */
record AlertWording(
    AlertTexts texts,
    TransfersConfig config,
    TransferRisk risk,
    @Nullable ScheduledTransitLeg next,
    List<Locale> asked,
    Locale plannersLocale) {
  /** With more to spare than this, a transfer is in doubt because times vary, and is not tight. */
  private static final int TIGHT_SECONDS = 180;

  private static final Duration SAME_NIGHT = Duration.ofHours(3);

  I18NString header() {
    boolean tight = risk.level() == RiskLevel.RISKY && risk.slackSeconds() <= TIGHT_SECONDS;
    return translate((kind().equals("risky") && !tight ? "uncertain" : kind()) + "Header");
  }

  I18NString description() {
    return translate(risk.forbidden() ? "forbidden" : kind(), next == null ? "noNext" : "next");
  }

  private String kind() {
    if (risk.basis() == Basis.CANCELLED) {
      return "cancelled";
    }
    return risk.level() == RiskLevel.UNREACHABLE ? "unreachable" : "risky";
  }

  /** OTP picks a translation by the language alone, and else the one without a language. */
  private I18NString translate(String... keys) {
    Map<@Nullable String, String> translations = new HashMap<>();
    String fallback = texts.findLanguage(plannersLocale).orElse("en");
    for (Locale locale : asked) {
      texts
          .findLanguage(locale)
          .ifPresentOrElse(
              language ->
                  translations.putIfAbsent(locale.getLanguage(), write(language, locale, keys)),
              () -> translations.putIfAbsent(null, write(fallback, locale, keys)));
    }
    translations.putIfAbsent(null, write(fallback, plannersLocale, keys));
    for (String language : texts.listLanguages()) {
      Locale locale =
          language.equals(plannersLocale.getLanguage()) ? plannersLocale : Locale.of(language);
      translations.computeIfAbsent(language, _ -> write(language, locale, keys));
    }
    return TranslatedString.getI18NString(translations, true);
  }

  private String write(String language, Locale locale, String... keys) {
    var clock = DateTimeFormatter.ofLocalizedTime(FormatStyle.SHORT).withLocale(locale);
    Map<String, String> values = new HashMap<>();
    values.put("stop", risk.connection().from().name.toString(locale));
    values.put("line", risk.connection().route().getName(locale));
    values.put("feeder", risk.feeder().route().getName(locale));
    values.put("time", clock.format(risk.connection().startTime()));
    values.put("percent", Long.toString(percent()));
    values.put("chance", texts.format(language, chanceKey(), Map.of()));
    if (next != null) {
      values.put("nextLine", next.route().getName(locale));
      values.put("nextTime", clock.format(next.startTime()) + dayOf(next, language));
    }
    return Stream.of(keys)
        .map(key -> texts.format(language, key, values))
        .collect(Collectors.joining(" "))
        .strip();
  }

  /**
   * A departure on the next day gets its weekday, so that it does not read as one about to leave.
   */
  private String dayOf(ScheduledTransitLeg later, String language) {
    ZonedDateTime missed = risk.connection().startTime();
    ZonedDateTime leaves = later.startTime();
    return leaves.toLocalDate().isAfter(missed.toLocalDate())
            && leaves.isAfter(missed.plus(SAME_NIGHT))
        ? " ("
            + leaves.getDayOfWeek().getDisplayName(TextStyle.FULL_STANDALONE, Locale.of(language))
            + ")"
        : "";
  }

  /**
   * The probability in whole percent. It is rounded the other way if the nearest percent would
   * belong to another risk level.
   */
  private long percent() {
    long nearest = Math.round(100 * risk.probability());
    RiskLevel level = RiskLevel.of(nearest / 100.0, config.safeFrom(), config.unreachableBelow());
    return nearest + Integer.signum(level.compareTo(risk.level()));
  }

  private String chanceKey() {
    if (risk.level() == RiskLevel.SAFE) {
      return "chanceHigh";
    }
    if (risk.probability() >= 0.65) {
      return "chanceGood";
    }
    return risk.probability() >= 0.35 ? "chanceEven" : "chancePoor";
  }
}
