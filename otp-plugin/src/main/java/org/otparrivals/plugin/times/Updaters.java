package org.otparrivals.plugin.times;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.plugin.Faults;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.adapter.AgencyUpdater;
import org.otparrivals.plugin.adapter.OtpAdapter;

/** Puts our updaters among OTP's, on top of the agency's own. */
@Singleton
public final class Updaters {
  private final OtpAdapter otp;
  private final Map<String, ArrivalsUpdater> byFeed = new LinkedHashMap<>();

  @Inject
  Updaters(OtpAdapter otp, Feeds feeds, ArrivalsConfig config, Faults faults) {
    this.otp = otp;
    for (ForecastSource source : feeds.list()) {
      byFeed.put(source.feedId(), new ArrivalsUpdater(source, otp, faults, config));
    }
  }

  public ArrivalsUpdater get(String feedId) {
    return Objects.requireNonNull(byFeed.get(feedId), feedId);
  }

  /**
   * The agency's updaters write over our times, so these go back in the same task of the writer
   * thread, and no request sees the gap.
   */
  public void start() {
    for (AgencyUpdater agency : otp.listAgencyUpdaters()) {
      ArrivalsUpdater ours = byFeed.get(agency.feedId());
      if (ours != null && !agency.bringsPositions()) {
        agency.afterEachWrite(ours::restore);
      }
    }
    byFeed.values().forEach(otp::addUpdater);
  }
}
