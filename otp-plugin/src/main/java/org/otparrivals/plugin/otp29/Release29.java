package org.otparrivals.plugin.otp29;

import jakarta.ws.rs.core.Application;
import java.nio.file.Path;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.adapter.OtpRelease;
import org.otparrivals.plugin.graph.PlannerGraph;

/** OpenTripPlanner 2.9. */
public final class Release29 implements OtpRelease {
  @Override
  public String series() {
    return "2.9";
  }

  @Override
  public OtpAdapter attach(Application web) {
    return Adapter29.attach(web);
  }

  @Override
  public PlannerGraph readGraph(Path file) {
    return Adapter29.readGraph(file);
  }
}
