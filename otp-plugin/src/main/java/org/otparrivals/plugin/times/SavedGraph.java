package org.otparrivals.plugin.times;

import java.nio.file.Path;
import java.util.List;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.adapter.OtpRelease;
import org.otparrivals.plugin.graph.PlannerGraph;
import org.otparrivals.timetable.Timetable;

/** OTP's {@code graph.obj}, read without a planner for its timetables. */
public final class SavedGraph {
  private final PlannerGraph graph;

  private SavedGraph(PlannerGraph graph) {
    this.graph = graph;
  }

  public static SavedGraph read(Path file) {
    return new SavedGraph(OtpRelease.get(OtpInternals.version()).readGraph(file));
  }

  public List<String> listFeedIds() {
    return graph.listFeedIds();
  }

  /** The timetable that a planner would take from this graph. */
  public Timetable readTimetable(String feedId) {
    return graph.readTimetable(feedId);
  }

  /** A sentence for each kind of difference. */
  public List<String> listDifferences(String feedId, Timetable timetable, long now) {
    return GraphAgreement.compare(feedId, now, timetable, List.of(), graph).listProblems();
  }
}
