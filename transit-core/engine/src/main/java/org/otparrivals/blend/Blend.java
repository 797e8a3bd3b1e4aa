package org.otparrivals.blend;

import java.util.List;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.QuantileTable;

/** Turns the members' times into quantiles of each remaining event. */
public interface Blend {
  String name();

  /**
   * One table per trip, in order, from {@link org.otparrivals.prediction.Outlook#firstEvent} on.
   */
  List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors);

  /** The weight of {@link OnlineBlend} beside a trained blend that has seen too few such days. */
  default double onlineShare(DayType day) {
    return 0;
  }
}
