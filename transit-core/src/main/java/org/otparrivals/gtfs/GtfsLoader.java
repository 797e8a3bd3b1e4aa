package org.otparrivals.gtfs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.onebusaway.gtfs.impl.GtfsRelationalDaoImpl;
import org.onebusaway.gtfs.serialization.GtfsReader;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;

/** Reads a GTFS zip or folder. */
public final class GtfsLoader {
  private GtfsLoader() {}

  public static Timetable load(Path gtfs) {
    if (!Files.exists(gtfs)) {
      throw new BadInputException(gtfs + ": no such file");
    }
    GtfsRelationalDaoImpl entities = new GtfsRelationalDaoImpl();
    GtfsReader reader = new GtfsReader();
    reader.setEntityStore(entities);
    reader.setDefaultAgencyId("feed");
    try {
      reader.setInputLocation(gtfs.toFile());
      reader.run();
      reader.close();
      return new TimetableMapper(entities).map();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(gtfs + ": " + e.getMessage(), e);
    }
  }
}
