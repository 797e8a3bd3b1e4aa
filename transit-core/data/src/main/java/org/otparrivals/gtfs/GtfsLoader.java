package org.otparrivals.gtfs;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a GTFS zip or folder. Whatever OTP loads is loaded, less the rows and trips that cannot be
 * used, so the timetable may have no trip or no day of service.
 */
public final class GtfsLoader {
  private static final Logger LOG = LoggerFactory.getLogger(GtfsLoader.class);

  private GtfsLoader() {}

  /** Logs what was left out. */
  public static Timetable load(Path gtfs) {
    return load(gtfs, LOG::warn);
  }

  /** Gives {@code warnings} one line for each kind of thing that was left out. */
  public static Timetable load(Path gtfs, Consumer<String> warnings) {
    GtfsEntities entities;
    try (GtfsFiles files = GtfsFiles.open(gtfs)) {
      entities = read(files);
    }
    Timetable timetable = new TimetableMapper(gtfs, entities).map();
    entities.omissions().describe().forEach(warnings);
    return timetable;
  }

  /** First as CSV that people save, and failing that as OTP reads it, which differs in details. */
  private static GtfsEntities read(GtfsFiles files) {
    try {
      return GtfsEntities.read(files, false);
    } catch (BadInputException asCsv) {
      try {
        return GtfsEntities.read(files, true);
      } catch (BadInputException asOtp) {
        asCsv.addSuppressed(asOtp);
        throw asCsv;
      }
    }
  }
}
