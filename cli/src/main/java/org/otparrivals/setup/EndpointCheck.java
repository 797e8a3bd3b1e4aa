package org.otparrivals.setup;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.otparrivals.config.Endpoint;
import org.otparrivals.input.Durations;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.DropReason;
import org.otparrivals.observation.Observation;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.polling.FeedClient;
import org.otparrivals.polling.FetchException;
import org.otparrivals.realtime.BadFeedException;
import org.otparrivals.realtime.FeedDecoder;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.tracking.FeedQuality;
import org.otparrivals.tracking.Tracker;

/** Fetches one realtime feed once, and matches it to the timetable as the planner would. */
final class EndpointCheck {
  private static final double GOOD_MATCH_RATE = 0.9;

  private final String subject;
  private final Timetable timetable;
  private final FeedSetup setup;
  private final Findings findings;
  private final DropCounts drops = new DropCounts();

  EndpointCheck(String subject, Timetable timetable, FeedSetup setup, Findings findings) {
    this.subject = subject;
    this.timetable = timetable;
    this.setup = setup;
    this.findings = findings;
  }

  /** Returns what the feed reports; nothing if it cannot be read. */
  List<Observation> run(Endpoint endpoint) {
    try (FeedClient client = new FeedClient(endpoint)) {
      byte[] body = client.fetch().orElseThrow();
      FeedDecoder.Content content = new FeedDecoder(drops).decode(body, setup.clock().seconds());
      judge(content);
      return content.observations();
    } catch (FetchException e) {
      findings.fail(subject, endpoint + ": " + e.getMessage(), remedyFor(e));
    } catch (BadFeedException e) {
      findings.fail(
          subject, endpoint + ": " + e.getMessage(), "Use the URL of the feed's protobuf form.");
    }
    return List.of();
  }

  private static String remedyFor(FetchException failure) {
    return switch (failure.httpStatus()) {
      case 0 ->
          "Correct the feed's url, or let this machine reach its server. For a slow server, raise timeout.";
      case 401, 403 -> "Put a valid key in the feed's url or headers, as its publisher asks.";
      case 429 -> "Set frequency to a longer period, or ask the publisher for a higher limit.";
      default ->
          failure.httpStatus() >= 500
              ? "Try again later, and tell the feed's publisher if it lasts."
              : "Set url to the address that the feed's publisher gives.";
    };
  }

  private void judge(FeedDecoder.Content content) {
    Tracker tracker =
        new Tracker(
            timetable,
            setup.config().forecast().engineSettings(setup.period()).tracker(),
            drops,
            _ -> {});
    content.observations().forEach(tracker::observe);
    FeedQuality quality = tracker.quality();
    if (content.observations().isEmpty()
        && !quality.findFault().equals(Optional.of(DropReason.IN_THE_FUTURE))) {
      findings.warn(
          subject,
          "answers, but none of its "
              + content.entities()
              + " entities reports on a vehicle or trip"
              + describeDrops(),
          "Try again while vehicles are running, and check that this is not the alerts feed.");
      return;
    }
    long age =
        content.observations().isEmpty()
            ? 0
            : setup.clock().seconds() - content.observations().getLast().time();
    if (age > setup.config().forecast().withdrawAfter().toSeconds()) {
      findings.fail(
          subject,
          "its newest report is "
              + Durations.format((double) age)
              + " old, so no forecast would be published",
          "Check that the feed is live and this machine's clock is right, or raise forecast.withdrawAfter.");
    }
    judge(tracker.matches(), quality, content);
  }

  private void judge(Tracker.Matches matches, FeedQuality quality, FeedDecoder.Content content) {
    double rate = matches.matched() / (double) Math.max(1, matches.reports());
    String fact =
        String.format(
            Locale.ROOT, "%d entities, match rate %.0f%%", content.entities(), 100 * rate);
    String remedy =
        "The feed's trip ids must be those of this GTFS, such as "
            + timetable.listTrips().stream().limit(1).map(Trip::id).collect(Collectors.joining())
            + ". Use the GTFS that its publisher pairs it with.";
    Optional<String> problem = quality.findProblem().filter(_ -> !quality.hasForeignIds());
    if (problem.isPresent()) {
      findings.fail(
          subject, fact + "; " + problem.get(), "Mend that, or ask the feed's publisher to.");
    } else if (rate >= GOOD_MATCH_RATE) {
      findings.pass(subject, fact);
    } else if (content.observations().stream().allMatch(EndpointCheck::isPositionWithoutTrip)) {
      findings.warn(
          subject,
          fact + " with no trip ids" + describeDrops(),
          "Ask the publisher to add trip ids. Until then trips are found from each vehicle's route or track.");
    } else if (matches.reports() == 0) {
      findings.warn(
          subject,
          content.entities() + " entities, none about a trip under way" + describeDrops(),
          "Check again during service hours.");
    } else if (!drops.byReason().containsKey(DropReason.UNKNOWN_TRIP.text())
        && !quality.hasForeignIds()) {
      findings.warn(
          subject,
          fact + describeDrops(),
          "Check again later. If it stays so, compare these vehicles with the GTFS's trips and shapes.");
    } else if (rate > 0) {
      findings.warn(subject, fact + describeDrops(), remedy);
    } else {
      findings.fail(subject, fact + describeDrops(), remedy);
    }
  }

  private static boolean isPositionWithoutTrip(Observation observation) {
    return observation instanceof PositionReport report && report.trip().tripId() == null;
  }

  private String describeDrops() {
    return drops.byReason().entrySet().stream()
        .map(
            drop ->
                "; "
                    + drop.getValue().count()
                    + " dropped: "
                    + drop.getKey()
                    + ", e.g. "
                    + drop.getValue().example())
        .collect(Collectors.joining());
  }
}
