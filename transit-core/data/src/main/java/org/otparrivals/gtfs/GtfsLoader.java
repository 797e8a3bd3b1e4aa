package org.otparrivals.gtfs;

import java.nio.file.Path;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;

/** Reads a GTFS zip or folder. */
public final class GtfsLoader {
  private GtfsLoader() {}

  public static Timetable load(Path gtfs) {
    GtfsEntities entities;
    try (GtfsFiles files = GtfsFiles.open(gtfs)) {
      entities = GtfsEntities.read(files);
    }
    Timetable timetable = new TimetableMapper(gtfs, entities).map();
    if (timetable.listTrips().isEmpty()) {
      throw new BadInputException(gtfs + ": no trip has fixed times at two stops or more");
    }
    if (timetable.listServiceDates().isEmpty()) {
      throw new BadInputException(
          gtfs + ": calendar.txt and calendar_dates.txt give no day of service");
    }
    return timetable;
  }
}
