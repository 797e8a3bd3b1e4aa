package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.otparrivals.chart.LabelMap;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Models;

/** A bundle whose models are ready to answer. */
public interface LoadedBundle extends AutoCloseable {
  Models models();

  /** The configured calendars, or else those that the bundle remembers. */
  DayTypes dayTypes();

  /** Adds to the status what the bundle was trained on and where it runs. Any thread may ask. */
  void describe(ObjectNode status);

  /** The learned day types as points on a plane; none if the bundle has no day vectors. */
  default List<LabelMap.Point> mapDayTypes() {
    return List.of();
  }

  @Override
  void close();
}
