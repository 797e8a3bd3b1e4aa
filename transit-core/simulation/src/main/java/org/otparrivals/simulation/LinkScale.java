package org.otparrivals.simulation;

import java.time.LocalDate;
import org.otparrivals.timetable.Link;

/** Plants an effect, such as a holiday or road works, by scaling the time that links take. */
@FunctionalInterface
public interface LinkScale {
  LinkScale NONE = (_, _, _) -> 1;

  /** The factor for a vehicle that enters the link at so many seconds of the service day. */
  double factor(Link link, LocalDate serviceDate, int seconds);
}
