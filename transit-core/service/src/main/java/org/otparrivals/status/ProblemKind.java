package org.otparrivals.status;

import java.util.Arrays;

/**
 * What can be wrong with a feed. To add a kind, add a constant here and a row to the table of
 * problems in {@code docs/operations.md}, then raise it on the source's {@link ProblemLog}.
 */
public enum ProblemKind {
  /** Shown under the endpoint's key in the config, such as {@code vehiclePositions}. */
  ENDPOINT(
      "endpoint",
      "A realtime feed cannot be read",
      "Check the feed's address and key. For a slow feed, raise its timeout."),
  /** Shown under the server's place in the config, such as {@code follow[0]}. */
  FOLLOWED_SERVER(
      "follow",
      "A forecast server cannot be read",
      "Start arrivals serve there, and check follow.urls and follow.headers."),
  /** Shown as {@code kafka}, or with the name of the job, such as {@code kafka.intake}. */
  KAFKA(
      "kafka",
      "Kafka cannot be reached, or refuses us",
      "Check the brokers, kafka.properties and our rights on the topics and groups."),
  STALE(
      "stale",
      "The realtime data is too old",
      "Check the feed's timestamps and this machine's clock."),
  MATCH(
      "match",
      "Most reports do not fit the timetable",
      "Mend the likely cause that is named, and use the GTFS that belongs to the realtime feed."),
  TIMETABLE(
      "timetable",
      "The timetable does not cover today",
      "Get a current GTFS, and rebuild OTP's graph from it."),
  GTFS("gtfs", "The new GTFS cannot be read", "Replace the file before the next start."),
  UNUSABLE(
      "unusable",
      "The feed could not be started",
      "Mend what the message names, and restart. The other feeds are not affected."),
  BUNDLE(
      "bundle",
      "The trained models cannot be loaded",
      "Restore their files, or run arrivals models rollback."),
  SHELF(
      "shelf",
      "The list of trained models cannot be read",
      "Restore shelf.json, or delete it to start from the config's bundle."),
  MODEL(
      "model",
      "A model fails or is too slow",
      "Limit it to some routes or hours under models in the config, or run arrivals models rollback."),
  OVERRUN(
      "overrun",
      "Forecasting cannot keep up with the feed",
      "Poll less often, or split the routes between arrivals serve processes."),
  STUCK(
      "stuck",
      "A forecast cycle does not finish",
      "If it lasts, take a thread dump with jstack, report it with the log, and restart."),
  FLOOD(
      "flood",
      "The realtime feed has more vehicles than can be real",
      "Ask the feed's publisher about made-up or ever-changing vehicle ids."),
  CLOCK(
      "clock",
      "This machine's clock has jumped",
      "Check that the time is right now, and keep it so with NTP."),
  HISTORY(
      "history",
      "The history cannot be written",
      "Free disk space, or move the history file away."),
  RESTORE(
      "restore",
      "The history could not be read at start",
      "If the history file is damaged, move it away. No restart is needed."),
  STATE(
      "state",
      "The state for a quick restart cannot be saved",
      "Free disk space. Until then a restart learns from the history, which takes longer."),
  RETENTION(
      "retention",
      "Old history could not be deleted",
      "Free disk space, or move the history file away."),
  TRENDS("trends", "The trends cannot be saved", "Free disk space, or move trends.db away."),
  RETRAINING(
      "retraining",
      "Retraining failed",
      "Read training.log. Raise retraining's limits, or train fewer models."),
  REPLAY("replay", "The replay is over", "Start it again with an earlier --at."),
  CYCLE("cycle", "Forecasting failed", ProblemKind.REPORT_IT),
  PLANNER("planner", "The planner did not take the forecast", ProblemKind.REPORT_IT),
  WATCHDOG("watchdog", "The check for old forecasts failed", ProblemKind.REPORT_IT),
  /** Shown under a name that its raiser chose. */
  OTHER("other", "Something failed", "Read the log.");

  private static final String REPORT_IT = "This is a bug in otp-arrivals. Report it with the log.";

  private final String key;
  private final String title;
  private final String remedy;

  ProblemKind(String key, String title, String remedy) {
    this.key = key;
    this.title = title;
    this.remedy = remedy;
  }

  /** The kind with this key, or else {@link #OTHER}. */
  public static ProblemKind of(String key) {
    return Arrays.stream(values()).filter(kind -> kind.key.equals(key)).findFirst().orElse(OTHER);
  }

  /** The kind's name in the status and the log. It never changes. */
  public String key() {
    return key;
  }

  public String title() {
    return title;
  }

  /** What the operator should do. */
  public String remedy() {
    return remedy;
  }
}
