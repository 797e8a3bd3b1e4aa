package org.otparrivals.plugin.alert;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;
import static org.otparrivals.plugin.journey.TestRides.at;
import static org.otparrivals.plugin.journey.TestRides.ride;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.opentripplanner.model.plan.leg.ScheduledTransitLeg;
import org.opentripplanner.routing.alertpatch.TimePeriod;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.TransfersConfig;
import org.otparrivals.plugin.journey.Basis;
import org.otparrivals.plugin.journey.TransferRisk;
import org.otparrivals.transfer.RiskLevel;

class AlertWordingTest {
  private static final ScheduledTransitLeg IN = ride("1 A 17:00 X 17:10");
  private static final ScheduledTransitLeg OUT = ride("2 X 17:15 Z 17:25");

  private TransfersConfig config = configure("");
  private Locale planners = Locale.US;

  @Test
  void clockTimesFollowTheLocaleWhateverTheLanguageOfTheText() {
    assertThat(description(risk(0.5, 0), "en-US"), endsWith("the 2 at 5:30 PM."));
    assertThat(description(risk(0.5, 0), "en-GB"), endsWith("the 2 at 17:30."));
    assertThat(description(risk(0.5, 0), "cs"), endsWith("the 2 at 17:30."));
    assertThat(description(risk(0.5, 0), "fi"), endsWith("linja 2 klo 17.30."));
  }

  @Test
  void aLanguageThatWeLackGetsThePlannersOwn() {
    planners = Locale.of("sv", "SE");

    assertThat(header(risk(0.5, 0), "cs"), is("Kort bytestid vid Stop X"));
  }

  @Test
  void norwegianAnswersToEachOfItsCodes() {
    for (String tag : List.of("no", "nb-NO", "nn")) {
      assertThat(header(risk(0.5, 0), tag), is("Kort byttetid på Stop X"));
    }
  }

  @Test
  void aTransferWithMinutesToSpareIsUncertainAndNotTight() {
    assertThat(header(risk(0.8, 60), "en"), is("Tight transfer at Stop X"));
    assertThat(header(risk(0.8, 295), "en"), is("Uncertain transfer at Stop X"));
    assertThat(header(risk(0.94, 130), "en"), is("Uncertain transfer at Stop X"));
    assertThat(description(risk(0.94, 130), "en"), startsWith("You have a good chance"));
  }

  @Test
  void aPercentageNeverReadsAsAnotherLevel() {
    String percentOnly =
        "alertTexts: { en: { riskyHeader: \"{percent}\", unreachableHeader: \"{percent}\" } }";
    config = configure(percentOnly);
    assertThat(header(risk(0.897, 295), "en"), is("89"));
    assertThat(header(risk(0.556, 0), "en"), is("56"));
    assertThat(header(risk(0.197, 0), "en"), is("19"));

    config = configure("unreachableBelow: 0.202, " + percentOnly);
    assertThat(header(risk(0.203, 0), "en"), is("21"));
  }

  @Test
  void aForbiddenTransferIsNotCalledCancelled() {
    var cancelled = new TransferRisk(IN, OUT, 0, RiskLevel.UNREACHABLE, 0, Basis.CANCELLED, 0, 0);
    var forbidden =
        new TransferRisk(IN, OUT, 0, RiskLevel.UNREACHABLE, 0, Basis.CANCELLED, 0, 0, true);

    assertThat(description(cancelled, "en"), containsString("is cancelled"));
    assertThat(
        description(forbidden, "en"),
        startsWith("The operator does not allow changing from the 1 to the 2 at Stop X."));
  }

  @Test
  void anAlertIsInEffectFromThePresentHourUntilAfterItsLegLeaves() {
    TimePeriod ahead = TransferAlerts.periodOf(OUT, at("09:40"));
    TimePeriod past = TransferAlerts.periodOf(OUT, at("19:40"));

    assertThat(List.of(ahead.startTime, ahead.endTime), is(List.of(at("09:00"), at("23:15"))));
    assertThat(past.startTime, is(at("17:00")));
  }

  private TransferRisk risk(double probability, int slackSeconds) {
    RiskLevel level = RiskLevel.of(probability, config.safeFrom(), config.unreachableBelow());
    return new TransferRisk(IN, OUT, probability, level, slackSeconds, Basis.LIVE, 0, 0);
  }

  private String header(TransferRisk risk, String tag) {
    return wording(risk, tag).header().toString(Locale.forLanguageTag(tag));
  }

  private String description(TransferRisk risk, String tag) {
    return wording(risk, tag)
        .description()
        .toString(Locale.forLanguageTag(tag))
        .replace('\u202f', ' ');
  }

  private AlertWording wording(TransferRisk risk, String tag) {
    return new AlertWording(
        new AlertTexts(config.alertTexts()),
        config,
        risk,
        ride("2 X 17:30 Z 17:40"),
        List.of(Locale.forLanguageTag(tag)),
        planners);
  }

  private static TransfersConfig configure(String keys) {
    return ArrivalsConfig.parse(
            "{ feeds: [ { feedId: \"city\", gtfs: \"g\" } ], transfers: { " + keys + " } }",
            Path.of(""))
        .transfers();
  }
}
