package org.otparrivals.plugin.alert;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.opentripplanner.core.model.id.FeedScopedId;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.routing.alertpatch.AlertCause;
import org.opentripplanner.routing.alertpatch.AlertEffect;
import org.opentripplanner.routing.alertpatch.AlertSeverity;
import org.opentripplanner.routing.alertpatch.EntitySelector;
import org.opentripplanner.routing.alertpatch.TimePeriod;
import org.opentripplanner.routing.alertpatch.TransitAlert;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.TransfersConfig;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.plugin.journey.JourneyTransfer;
import org.otparrivals.plugin.journey.LegStops;
import org.otparrivals.plugin.journey.TransferRisk;
import org.otparrivals.transfer.RiskLevel;

/** Warns of transfers that are in doubt and costly to miss, in OTP's own kind of alert. */
@Singleton
public final class TransferAlerts {
  private static final Duration SHOWN_AFTER = Duration.ofHours(6);

  private final TransfersConfig config;
  private final AlertTexts texts;
  private final boolean enabled;
  private final Locale plannersLocale;

  @Inject
  TransferAlerts(ArrivalsConfig config, OtpAdapter otp) {
    this(config, otp.defaultLocale());
  }

  TransferAlerts(ArrivalsConfig config, Locale plannersLocale) {
    this.config = config.transfers();
    this.plannersLocale = plannersLocale;
    texts = new AlertTexts(config.transfers().alertTexts());
    enabled = config.transfers().alerts() && config.mode() == ArrivalsConfig.Mode.LIVE;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public Optional<TransitAlert> findFor(JourneyTransfer transfer) {
    return Optional.of(transfer).filter(this::deservesAlert).map(each -> describe(each, List.of()));
  }

  /**
   * Whether a transfer is in doubt and costly to miss. One that cannot be made at all always gets
   * an alert, since the rider needs another plan.
   */
  public boolean deservesAlert(JourneyTransfer transfer) {
    TransferRisk risk = transfer.risk();
    return risk.basis() == Basis.CANCELLED
        || (config.isInDoubt(risk.probability())
            && transfer
                .findSecondsLost()
                .map(lost -> lost >= config.alertMinLoss().toSeconds())
                .orElse(true));
  }

  /** {@code asked} are the request's locales, most wanted first. */
  public TransitAlert describe(JourneyTransfer transfer, List<Locale> asked) {
    TransferRisk risk = transfer.risk();
    ScheduledTransitLeg leg = risk.connection();
    var wording =
        new AlertWording(
            texts, config, risk, transfer.findNextDeparture().orElse(null), asked, plannersLocale);
    return TransitAlert.of(idOf(risk))
        .withHeaderText(wording.header())
        .withDescriptionText(wording.description())
        .withSeverity(
            risk.level() == RiskLevel.UNREACHABLE ? AlertSeverity.SEVERE : AlertSeverity.WARNING)
        .withCause(AlertCause.OTHER_CAUSE)
        .withEffect(AlertEffect.OTHER_EFFECT)
        .addEntity(new EntitySelector.StopAndTrip(LegStops.board(leg).getId(), leg.trip().getId()))
        // Digitransit links an alert to the page of its stop.
        .addEntity(new EntitySelector.Stop(LegStops.board(leg).getId()))
        .addTimePeriod(periodOf(leg, transfer.judgedAt()))
        .build();
  }

  /**
   * From the present hour until well after the leg leaves. Some clients print the start, some show
   * only alerts in effect now, and some only those in effect when the leg leaves.
   */
  static TimePeriod periodOf(ScheduledTransitLeg leg, long now) {
    long expected = leg.startTime().toEpochSecond();
    long scheduled = leg.start().scheduledTime().toEpochSecond();
    ZonedDateTime start =
        Instant.ofEpochSecond(Math.min(now, Math.min(expected, scheduled))).atZone(leg.zoneId());
    return new TimePeriod(
        start.truncatedTo(ChronoUnit.HOURS).toEpochSecond(),
        Math.max(expected, scheduled) + SHOWN_AFTER.toSeconds());
  }

  /** Names the transfer and nothing that changes, so a client can tell that it has shown it. */
  public static FeedScopedId idOf(TransferRisk risk) {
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
}
