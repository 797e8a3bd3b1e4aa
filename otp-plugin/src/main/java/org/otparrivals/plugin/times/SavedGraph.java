package org.otparrivals.plugin.times;

import java.nio.file.Path;
import java.util.List;
import org.opentripplanner.framework.application.OtpAppException;
import org.opentripplanner.routing.graph.SerializedGraphObject;
import org.opentripplanner.transit.service.DefaultTransitService;
import org.opentripplanner.transit.service.TimetableRepository;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;

/** OTP's {@code graph.obj}, read without a planner in order to compare a GTFS with it. */
public final class SavedGraph {
  private final TimetableRepository transit;

  private SavedGraph(TimetableRepository transit) {
    this.transit = transit;
  }

  public static SavedGraph read(Path file) {
    SerializedGraphObject graph;
    try {
      graph = SerializedGraphObject.load(file.toFile());
    } catch (OtpAppException e) {
      throw new BadInputException(
          file + ": " + String.valueOf(e.getMessage()).replaceAll("\\s+", " "), e);
    } catch (RuntimeException e) {
      throw new BadInputException(file + ": not a graph that this OTP can read", e);
    }
    if (graph == null) {
      throw new BadInputException(file + ": cut off or unreadable");
    }
    return new SavedGraph(graph.timetableRepository);
  }

  public List<String> listFeedIds() {
    return transit.getFeedIds().stream().sorted().toList();
  }

  /** A sentence for each kind of difference. */
  public List<String> listDifferences(String feedId, Timetable timetable, long now) {
    return GraphAgreement.compare(
            feedId, now, timetable, List.of(), new DefaultTransitService(transit))
        .listProblems();
  }
}
