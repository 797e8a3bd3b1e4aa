package org.otparrivals.blend;

/**
 * What the online blend weighs, each a number of seconds by which an event may differ from its
 * usual time. A term with a starting weight is zero until there is evidence for it, so a new server
 * begins by carrying delays forward.
 */
enum Term {
  /** The members' differences from the usual time. */
  CARRY(4, 0.05, 0.3, 0.2),
  LAST_VEHICLE(2, 0.03, 0.06, 0.03),
  KALMAN(2, 0.07, 0.07, 0),

  /**
   * The agency's difference, split into three ranges of size, since a large one is often real and a
   * small one noise.
   */
  AGENCY_SMALL(1, 0.3, 0.15, 0.2),
  AGENCY_MIDDLE(3, 0.7, 0.25, 0.15),
  AGENCY_LARGE(26, 0.6, 0.1, 0.1),
  AGENCY_SPEAKS(1, 0, 0, 0),

  /** The timetable plus this trip's usual delay at the stop. */
  USUAL_DELAY(1.5, 0.15, 0.3, 0.3),

  /** The present delay plus what the trip usually gains from here to the stop. */
  USUAL_GAIN(4, 0.1, 0, 0.2),

  /** How much longer than usual the last vehicles took on the links up to the stop. */
  RECENT_EXCESS(6, 0.02, 0.02, 0.02),

  /** The whole network's recent pace: its daily ups and downs, and what goes beyond, as in snow. */
  CITY_PACE(6, 0, 0, 0),
  CITY_DISRUPTION(20, 0.6, 0.6, 0.6),

  /** How much later than usual this vehicle has been in the last hours. */
  DRIVER(2, 0.05, 0.25, 0.25),

  /** How early the usual times make it at the stop, and at the timepoints before. */
  EARLY(6, 0, 0, 0),
  EARLY_AT_TIMEPOINT(6, 0, 0, 0),

  /** The delay gained since the last stop. */
  DELAY_ON_LINK(2, 0, 0, 0),

  /** How long ago the vehicle should have been seen at its next stop, or to start. */
  OVERDUE(4, 0, 0, 0),

  CONSTANT(1, 0, 0, 0);

  static final int COUNT = values().length;

  /** A term is clipped at this many typical errors, to limit outliers. */
  final double limit;

  private final double nearWeight;
  private final double farWeight;
  private final double waitingWeight;

  Term(double limit, double nearWeight, double farWeight, double waitingWeight) {
    this.limit = limit;
    this.nearWeight = nearWeight;
    this.farWeight = farWeight;
    this.waitingWeight = waitingWeight;
  }

  /** {@code farness} runs from 0 for the nearest horizon to 1 for the farthest. */
  double startingWeight(boolean started, double farness) {
    return started ? nearWeight + farness * (farWeight - nearWeight) : waitingWeight;
  }

  /** Whether it draws towards the timetable or the days before, which on a rare day may mislead. */
  boolean assumesNormalDay() {
    return switch (this) {
      case CARRY, KALMAN, USUAL_DELAY, USUAL_GAIN, EARLY, EARLY_AT_TIMEPOINT -> true;
      default -> false;
    };
  }
}
