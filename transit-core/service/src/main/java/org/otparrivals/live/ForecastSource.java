package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Consumer;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;
import org.otparrivals.trend.Trends;

/**
 * Where a planner gets one feed's forecast: an engine on live feeds, a replay, or another server.
 * Every method may be called from any thread and returns at once.
 */
public interface ForecastSource extends AutoCloseable {
  /** OTP's id of the feed. */
  String feedId();

  Timetable timetable();

  /** The latest forecast; empty before the first cycle and while it is withdrawn. */
  Forecast forecast();

  /** How late the trips usually are, for those beyond the forecast's horizon. */
  default DelayTable delays() {
    return DelayTable.EMPTY;
  }

  /** What lies behind the forecast; empty for a source that follows another server. */
  default Insight insight() {
    return Insight.EMPTY;
  }

  /** How the last month has gone; empty for a source that does not make its own forecast. */
  default Optional<Trends> findTrends() {
    return Optional.empty();
  }

  /** The time in epoch seconds, which in a replay is not the wall clock's. */
  long now();

  /** Starts the work in the background. The listener hears of each new or withdrawn forecast. */
  void start(Consumer<Forecast> listener);

  /**
   * Whether the forecast rests on a first answer, good or bad, from each of its inputs. A planner
   * is not ready before that.
   */
  default boolean hasHeardAllInputs() {
    return true;
  }

  /** This feed's part of {@code /otp/arrivals/status}. */
  ObjectNode status();

  @Override
  void close();
}
