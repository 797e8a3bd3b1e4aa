package org.otparrivals.simulation;

import com.google.common.base.Preconditions;
import java.time.LocalDate;
import java.time.ZoneId;

/** The settings of a {@link SimulatedCity}. Start from a size, change what matters, and build. */
public record CityPlan(
    long seed, Size size, Service service, Reporting reporting, LinkScale linkScale) {
  private static final int HOUR = 3600;
  private static final LocalDate FIRST_MONDAY = LocalDate.of(2025, 3, 3);

  /**
   * The network.
   *
   * @param walkMeters how far apart the stops of crossing routes are; at 0 they share one stop
   */
  public record Size(int routes, int stopsPerRoute, int walkMeters) {
    public Size {
      Preconditions.checkArgument(routes >= 1 && stopsPerRoute >= 3, "needs a route of 3 stops");
    }
  }

  /** The same trips run on every date, and start from the first second to before the last. */
  public record Service(
      ZoneId zone,
      LocalDate firstDate,
      LocalDate lastDate,
      int firstSeconds,
      int lastSeconds,
      int headwaySeconds) {}

  /** How often every vehicle reports, and the standard deviation of its position. */
  public record Reporting(int everySeconds, double noiseMeters) {}

  /**
   * Two routes of 7 stops that cross at stop {@code s3-3}, every 10 minutes from 06:00 to 10:00,
   * for four weeks from Monday 2025-03-03.
   */
  public static CityPlan tiny() {
    return new CityPlan(
        1,
        new Size(2, 7, 0),
        new Service(
            ZoneId.of("Europe/Copenhagen"),
            FIRST_MONDAY,
            FIRST_MONDAY.plusDays(27),
            6 * HOUR,
            10 * HOUR,
            600),
        new Reporting(15, 6),
        LinkScale.NONE);
  }

  /** Four routes of 16 stops with four crossings, from 06:00 to 22:00; otherwise as tiny. */
  public static CityPlan small() {
    return tiny().withRoutes(4, 16).withHours(6, 22);
  }

  /**
   * Routes of 40 stops from 07:00 to 09:00, enough of them that at least so many vehicles report at
   * {@link SimulatedCity#fullServiceAt}.
   */
  public static CityPlan ofVehicles(int vehicles) {
    CityPlan plan = tiny().withRoutes(1, 40).withHours(7, 9).withHeadway(300);
    return plan.withRoutes(Math.ceilDiv(vehicles, Schedule.vehiclesPerRoute(plan)), 40);
  }

  public CityPlan withSeed(long value) {
    return new CityPlan(value, size, service, reporting, linkScale);
  }

  public CityPlan withRoutes(int routes, int stopsPerRoute) {
    return with(new Size(routes, stopsPerRoute, size.walkMeters));
  }

  public CityPlan withTransferWalk(int meters) {
    return with(new Size(size.routes, size.stopsPerRoute, meters));
  }

  public CityPlan withZone(ZoneId zone) {
    Service s = service;
    return with(
        new Service(
            zone, s.firstDate, s.lastDate, s.firstSeconds, s.lastSeconds, s.headwaySeconds));
  }

  public CityPlan withDates(LocalDate first, LocalDate last) {
    Service s = service;
    return with(new Service(s.zone, first, last, s.firstSeconds, s.lastSeconds, s.headwaySeconds));
  }

  /** From 0 to 24 runs round the clock; the last hour may lie past 24. */
  public CityPlan withHours(int first, int last) {
    Service s = service;
    return with(
        new Service(s.zone, s.firstDate, s.lastDate, first * HOUR, last * HOUR, s.headwaySeconds));
  }

  public CityPlan withHeadway(int seconds) {
    Service s = service;
    return with(
        new Service(s.zone, s.firstDate, s.lastDate, s.firstSeconds, s.lastSeconds, seconds));
  }

  public CityPlan withReporting(int everySeconds, double noiseMeters) {
    return new CityPlan(seed, size, service, new Reporting(everySeconds, noiseMeters), linkScale);
  }

  public CityPlan withLinkScale(LinkScale scale) {
    return new CityPlan(seed, size, service, reporting, scale);
  }

  public SimulatedCity build() {
    return new SimulatedCity(this);
  }

  private CityPlan with(Size value) {
    return new CityPlan(seed, value, service, reporting, linkScale);
  }

  private CityPlan with(Service value) {
    return new CityPlan(seed, size, value, reporting, linkScale);
  }
}
