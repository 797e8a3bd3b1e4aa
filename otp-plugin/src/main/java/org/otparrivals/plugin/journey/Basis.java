package org.otparrivals.plugin.journey;

/** What a probability or an interval rests on. The GraphQL schema describes each. */
public enum Basis {
  LIVE,
  HISTORY,
  FEEDER_ONLY,
  PUBLISHED_TIMES,
  GUARANTEED,
  STAY_SEATED,
  CANCELLED,
  HEADWAY
}
