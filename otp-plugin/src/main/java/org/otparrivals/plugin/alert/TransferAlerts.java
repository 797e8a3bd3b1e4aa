package org.otparrivals.plugin.alert;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.core.model.i18n.I18NString;
import org.opentripplanner.core.model.i18n.TranslatedString;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.routing.alertpatch.AlertCause;
import org.opentripplanner.routing.alertpatch.AlertEffect;
import org.opentripplanner.routing.alertpatch.AlertSeverity;
import org.opentripplanner.routing.alertpatch.EntitySelector;
import org.opentripplanner.routing.alertpatch.TimePeriod;
import org.opentripplanner.routing.alertpatch.TransitAlert;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.plugin.journey.JourneyTransfer;
import org.otparrivals.plugin.journey.LegStops;
import org.otparrivals.plugin.journey.TransferRisk;
import org.otparrivals.transfer.RiskLevel;

/** Puts a transfer that is not safe into words, for clients that know nothing of our fields. */
@Singleton
public final class TransferAlerts {
  /** Clients hide an alert outside its period, and a journey may be planned days ahead. */
  private static final Duration SHOWN_BEFORE = Duration.ofDays(60);

  private static final Duration SHOWN_AFTER = Duration.ofHours(6);

  private final AlertTexts texts;
  private final boolean enabled;
  private final String defaultLanguage;

  @Inject
  TransferAlerts(ArrivalsConfig config, OtpInternals otp) {
    texts = new AlertTexts(config.transfers().alertTexts());
    enabled = config.transfers().alerts() && config.mode() == ArrivalsConfig.Mode.LIVE;
    String planners =
        otp.application()
            .routerConfig()
            .routingRequestDefaults()
            .preferences()
            .locale()
            .getLanguage();
    defaultLanguage = texts.listLanguages().contains(planners) ? planners : "en";
  }

  public boolean isEnabled() {
    return enabled;
  }

  public Optional<TransitAlert> findFor(JourneyTransfer transfer) {
    TransferRisk risk = transfer.risk();
    if (risk.level() == RiskLevel.SAFE) {
      return Optional.empty();
    }
    ScheduledTransitLeg leg = risk.connection();
    String kind =
        risk.basis() == Basis.CANCELLED
            ? "cancelled"
            : risk.level().name().toLowerCase(Locale.ROOT);
    String next = transfer.findNextDeparture().isPresent() ? "next" : "noNext";
    ZonedDateTime scheduled = leg.start().scheduledTime();
    return Optional.of(
        TransitAlert.of(idOf(risk))
            .withHeaderText(translate(transfer, kind + "Header"))
            .withDescriptionText(translate(transfer, kind, next))
            .withSeverity(
                risk.level() == RiskLevel.RISKY ? AlertSeverity.WARNING : AlertSeverity.SEVERE)
            .withCause(AlertCause.OTHER_CAUSE)
            .withEffect(AlertEffect.OTHER_EFFECT)
            .addEntity(
                new EntitySelector.StopAndTrip(LegStops.board(leg).getId(), leg.trip().getId()))
            .addTimePeriod(
                new TimePeriod(
                    scheduled.minus(SHOWN_BEFORE).toEpochSecond(),
                    scheduled.plus(SHOWN_AFTER).toEpochSecond()))
            .build());
  }

  /** Names the transfer and nothing that changes, so a client can tell that it has shown it. */
  private static FeedScopedId idOf(TransferRisk risk) {
    ScheduledTransitLeg from = risk.feeder();
    ScheduledTransitLeg to = risk.connection();
    return new FeedScopedId(
        to.trip().getId().getFeedId(),
        "transfer/%s/%s/%d/%s/%d"
            .formatted(
                to.serviceDate(),
                from.trip().getId(),
                from.alightStopPosInPattern(),
                to.trip().getId().getId(),
                to.boardStopPosInPattern()));
  }

  private I18NString translate(JourneyTransfer transfer, String... keys) {
    Map<@Nullable String, String> translations = new HashMap<>();
    for (String language : texts.listLanguages()) {
      Map<String, String> values = values(transfer, language);
      String text =
          Stream.of(keys)
              .map(key -> texts.format(language, key, values))
              .collect(Collectors.joining(" "))
              .strip();
      translations.put(language, text);
      if (language.equals(defaultLanguage)) {
        translations.put(null, text);
      }
    }
    return TranslatedString.getI18NString(translations, true);
  }

  private Map<String, String> values(JourneyTransfer transfer, String language) {
    TransferRisk risk = transfer.risk();
    Locale locale = Locale.of(language);
    var clock = DateTimeFormatter.ofLocalizedTime(FormatStyle.SHORT).withLocale(locale);
    Map<String, String> values = new HashMap<>();
    values.put("stop", risk.connection().from().name.toString(locale));
    values.put("line", risk.connection().route().getName(locale));
    values.put("feeder", risk.feeder().route().getName(locale));
    values.put("time", clock.format(risk.connection().startTime()));
    values.put("percent", Long.toString(Math.round(100 * risk.probability())));
    values.put("chance", texts.format(language, chanceKey(risk.probability()), Map.of()));
    transfer
        .findNextDeparture()
        .ifPresent(
            next -> {
              values.put("nextLine", next.route().getName(locale));
              values.put("nextTime", clock.format(next.startTime()));
            });
    return values;
  }

  private static String chanceKey(double probability) {
    if (probability >= 0.65) {
      return "chanceGood";
    }
    return probability >= 0.35 ? "chanceEven" : "chancePoor";
  }
}
