package org.otparrivals.stacking;

import org.otparrivals.links.CityPace;
import org.otparrivals.links.DayClass;
import org.otparrivals.links.DriverHabit;
import org.otparrivals.links.StopHabit;
import org.otparrivals.links.Traversal;
import org.otparrivals.prediction.Handover;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.tracking.TripState;

/** The stacking network's inputs that are the same for every stop of a trip. */
final class TripFeatures {
  static final int COUNT = 43;

  private static final int LONG_AGO_SECONDS = 3600;

  private TripFeatures() {}

  static void write(Outlook trip, FeatureRow row) {
    writeVehicle(trip, row);
    writePace(trip, row);
    writeNeighbour(trip, row);
    writeStart(trip, row);
    writeTime(trip, row);
  }

  /** The last stop at which the vehicle's delay is known, or the first stop. */
  static int presentStop(Outlook trip) {
    return Math.max(0, trip.state().lastLeft());
  }

  static DriverHabit driver(Outlook trip) {
    Handover handover = trip.findHandover();
    String vehicleId =
        trip.state().vehicleId().isEmpty() && handover != null
            ? handover.earlier().vehicleId()
            : trip.state().vehicleId();
    return trip.moment().conditions().habits().ofVehicle(vehicleId);
  }

  private static void writeVehicle(Outlook trip, FeatureRow row) {
    TripState state = trip.state();
    int next = Math.min(trip.nextStop(), trip.stopCount() - 1);
    row.flag(state.hasStarted());
    row.flag(state.lastReached() > state.lastLeft());
    row.flag(Double.isNaN(state.offsetMeters()));
    row.log(state.offsetMeters(), 10);
    row.log(Double.isNaN(state.placedAt()) ? LONG_AGO_SECONDS : trip.now() - state.placedAt(), 10);
    row.log(Math.min(trip.now() - state.positionAt(), LONG_AGO_SECONDS), 10);
    row.soft(trip.delaySeconds(), 120);
    row.add(trip.delaySeconds() / 600);
    row.add(trip.linkProgress());
    row.log(trip.run().pattern().stopMeters(next) - state.meters(), 30);
    row.log(trip.usualLinkSeconds(next), 20);
    row.log(state.stillSeconds(), 10);
    row.flag(Double.isNaN(state.speedOver(1)));
    row.add(state.speedOver(10) / 8);
    row.add(state.speedOver(50) / 8);
    row.add(state.speedOver(170) / 8);
    row.add(
        trip.run().pattern().linkMeters(Math.max(1, next))
            / (8 * Math.max(5, trip.usualLinkSeconds(Math.max(1, next)))));
    row.add(trip.nextStop() / (double) trip.stopCount());
    row.log(trip.nextStop(), 1);
  }

  /** How this vehicle has run against the usual times: on this link, the last few, and all. */
  private static void writePace(Outlook trip, FeatureRow row) {
    TripState state = trip.state();
    int last = state.lastLeft();
    boolean between = last >= 0 && last + 1 < trip.stopCount();
    double entered = between ? state.leftAt(last) : Double.NaN;
    row.flag(Double.isNaN(entered));
    row.soft(
        between
            ? state.placedAt() - entered - trip.linkProgress() * trip.usualRunSeconds(last + 1)
            : 0,
        30);
    // Between two observed stops the time is known, whatever was missed in between.
    int newest = last;
    while (newest >= 0 && Double.isNaN(state.leftAt(newest))) {
      newest--;
    }
    for (double span : new double[] {150, 600, 3600}) {
      double usual = 0;
      double excess = 0;
      double covered = 0;
      for (int stop = newest; stop > 0 && covered < span; stop--) {
        usual += trip.usualLinkSeconds(stop);
        if (!Double.isNaN(state.leftAt(stop - 1))) {
          covered = usual;
          excess = state.leftAt(newest) - state.leftAt(stop - 1) - usual;
        }
      }
      row.soft(excess / (covered + 120), 0.15);
    }
    row.soft(
        newest < 0
            ? 0
            : state.leftAt(newest) - trip.run().scheduledDeparture(newest) - trip.delaySeconds(),
        60);
    DriverHabit driver = driver(trip);
    row.soft(driver.pace(trip.now()) - 1, 0.08);
    row.soft(driver.surplusSeconds(trip.now()), 100);
    row.soft(driver.surplusAtStartSeconds(trip.now()), 60);
  }

  /** The gap to the vehicle in front decides how many riders wait. */
  private static void writeNeighbour(Outlook trip, FeatureRow row) {
    int next = Math.min(trip.nextStop(), trip.stopCount() - 1);
    StopHabit stop = trip.moment().conditions().habits().along(trip.run().pattern())[next];
    row.log(Math.min(trip.now() - stop.lastLeftAt(), LONG_AGO_SECONDS), 120);
    row.log(Math.min(stop.lastLeftAt() - stop.leftBefore(), LONG_AGO_SECONDS), 120);
    row.soft(
        Math.clamp(
            trip.run().scheduledDeparture(next) - stop.lastScheduled(),
            -LONG_AGO_SECONDS,
            LONG_AGO_SECONDS),
        600);
    Traversal anyRoute = trip.link(next).findRecent(0);
    row.log(
        anyRoute == null
            ? LONG_AGO_SECONDS
            : Math.min(trip.now() - anyRoute.leftAt(), LONG_AGO_SECONDS),
        60);
  }

  private static void writeStart(Outlook trip, FeatureRow row) {
    boolean waiting = !trip.state().hasStarted();
    long start = trip.run().scheduledStart();
    Handover handover = trip.findHandover();
    row.soft(waiting ? start - trip.now() : 0, 300);
    row.soft(waiting ? Math.clamp(start - trip.now(), -300, 300) : 0, 100);
    row.flag(handover != null);
    row.flag(handover != null && handover.earlier().hasEnded());
    row.soft(handover == null ? 0 : handover.freeAt() - start, 240);
    row.log(handover == null ? 0 : handover.freeAt() - handover.earlier().placedAt(), 120);
    row.soft(handover == null ? 0 : handover.earlier().delaySeconds(), 200);
    row.log(handover == null ? 0 : trip.now() - handover.earlier().placedAt(), 60);
  }

  /** The hour and the weekday are left out: with them the network memorises single days. */
  private static void writeTime(Outlook trip, FeatureRow row) {
    CityPace city = trip.moment().conditions().city();
    double secondsOfDay = trip.now() - trip.run().dayStart();

    DayClass day = DayClass.of(trip.dayType());
    row.soft(city.recentPace(trip.now()) - 1, 0.08);

    row.add(5 * (city.usualPace(day, secondsOfDay) - 1));
    row.add(10 * (city.usualPace(day, secondsOfDay + 1800) - city.usualPace(day, secondsOfDay)));
  }
}
