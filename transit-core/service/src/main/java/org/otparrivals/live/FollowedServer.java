package org.otparrivals.live;

import com.google.common.net.UrlEscapers;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.otparrivals.config.Endpoint;
import org.otparrivals.config.FollowConfig;
import org.otparrivals.exchange.ForecastCodec;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.polling.Poller;
import org.otparrivals.status.SourceDetails;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** One {@code arrivals serve} process, and the last that it said of a feed. */
final class FollowedServer implements AutoCloseable {
  private static final Duration DELAYS_PERIOD = Duration.ofMinutes(1);

  final Poller forecastPoller;
  final Poller delaysPoller;
  private SharedForecast latest = new SharedForecast(Forecast.empty(0), 0, Set.of());
  private DelayTable delays = DelayTable.EMPTY;
  private byte[] forecastBody = {};
  private byte[] delaysBody = {};

  FollowedServer(URI base, FollowConfig follow, String feedId) {
    forecastPoller =
        pollerOf(base, feedId, SharedForecast.FORECAST_FILE, follow.frequency(), follow);
    delaysPoller = pollerOf(base, feedId, SharedForecast.DELAYS_FILE, DELAYS_PERIOD, follow);
  }

  void collect(long nowMillis, Timetable timetable, DropCounts drops) {
    forecastPoller.collect(
        nowMillis,
        body -> {
          if (!Arrays.equals(body, forecastBody)) {
            latest = ForecastCodec.decode(body, timetable, drops);
            forecastBody = body;
          }
        });
    delaysPoller.collect(
        nowMillis,
        body -> {
          if (!Arrays.equals(body, delaysBody)) {
            delays = ForecastCodec.decodeDelays(body);
            delaysBody = body;
          }
        });
  }

  /** A server that has other feeds than this one is not at fault. */
  Optional<String> findProblem() {
    return forecastPoller
        .findFailure()
        .filter(failure -> failure.httpStatus() != HttpURLConnection.HTTP_NOT_FOUND)
        .flatMap(_ -> forecastPoller.findProblem());
  }

  boolean isFailing() {
    return forecastPoller.findProblem().isPresent();
  }

  SharedForecast latest() {
    return latest;
  }

  DelayTable delays() {
    return delays;
  }

  SourceDetails.Server status() {
    return new SourceDetails.Server(forecastPoller.readStatus(), latest.routeIds().size());
  }

  @Override
  public void close() {
    forecastPoller.close();
    delaysPoller.close();
  }

  private static Poller pollerOf(
      URI base, String feedId, String file, Duration period, FollowConfig follow) {
    String url =
        "%s://%s%s/otp/arrivals/%s/%s%s"
            .formatted(
                base.getScheme(),
                Objects.requireNonNullElse(base.getRawAuthority(), ""),
                base.getRawPath().replaceFirst("(/otp/arrivals)?/*$", ""),
                UrlEscapers.urlPathSegmentEscaper().escape(feedId),
                file,
                base.getRawQuery() == null ? "" : "?" + base.getRawQuery());
    return new Poller(new Endpoint(URI.create(url), period, follow.timeout(), follow.headers()));
  }
}
