package org.otparrivals.live;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.transfer.DelayTable;

/** A source that shows what its owner hands it, for benchmarks and tests that drive an engine. */
public class ManualSource implements ForecastSource {
  private final String feedId;
  private final CompletableFuture<Consumer<Forecast>> listener = new CompletableFuture<>();
  private volatile Timetable timetable;
  private volatile Forecast forecast;
  private volatile DelayTable delays = DelayTable.EMPTY;

  /** Until the first forecast, the time is the end of the first service day. */
  public ManualSource(String feedId, Timetable timetable) {
    this.feedId = feedId;
    this.timetable = timetable;
    forecast =
        Forecast.empty(timetable.dayStart(timetable.listServiceDates().getFirst().plusDays(1)) - 1);
  }

  /** Sets the forecast, and the time to when it was issued. Waits until the source is started. */
  public void publish(Forecast next) {
    forecast = next;
    listener.join().accept(next);
  }

  public void use(DelayTable next) {
    delays = next;
  }

  public void use(Timetable next) {
    timetable = next;
  }

  @Override
  public String feedId() {
    return feedId;
  }

  @Override
  public Timetable timetable() {
    return timetable;
  }

  @Override
  public Forecast forecast() {
    return forecast;
  }

  @Override
  public DelayTable delays() {
    return delays;
  }

  @Override
  public long now() {
    return forecast.issuedAt();
  }

  @Override
  public void start(Consumer<Forecast> forecastListener) {
    listener.complete(forecastListener);
  }

  @Override
  public ObjectNode status() {
    return JsonNodeFactory.instance.objectNode().put("feedId", feedId).put("source", "manual");
  }

  @Override
  public void close() {}
}
