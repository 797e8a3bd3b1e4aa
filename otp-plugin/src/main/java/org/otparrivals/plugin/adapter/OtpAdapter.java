package org.otparrivals.plugin.adapter;

import com.google.transit.realtime.GtfsRealtime.FeedMessage;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.opentripplanner.updater.spi.GraphUpdater;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.graph.PlannerGraph;

/** A running planner. OTP changes its realtime data on one thread only, the writer thread. */
public interface OtpAdapter {
  /** The folder of {@code router-config.json}. */
  Path directory();

  /** The port that OTP serves on. */
  int port();

  /** The language of a request that names none. */
  Locale defaultLocale();

  PlannerGraph graph();

  /** The planner's own updaters of vehicle positions and trip times. */
  List<AgencyUpdater> listAgencyUpdaters();

  /** Call it after {@link AgencyUpdater#listen}, which decides who writes the feed's facts. */
  TimesWriter openWriter(String feedId, Faults faults);

  /** Starts an updater of ours, which then counts in OTP's health check and stops with OTP. */
  void addUpdater(GraphUpdater updater);

  /** Runs its tasks on the writer thread, in order. */
  Executor writerThread();

  /** Makes what was written routable now. Call it on the writer thread. */
  void commit();

  /** What stock OTP would give a request. */
  OtpServerRequestContext createRequestContext();

  /** Writes a full TripUpdates feed as a {@code stop-time-updater} would, on the writer thread. */
  void applyAsStockOtp(String feedId, FeedMessage feed);
}
