package org.otparrivals.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.instanceOf;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.prediction.TripPredictor;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.tracking.TrackerSettings;

class FailingModelsTest {
  private static final String ON_TIME = "B 08:02:00, C 08:04:00";

  private static TestDrive city(Models models, Duration budget) {
    var settings =
        new EngineSettings(TrackerSettings.DEFAULT, EngineSettings.STACKING, 5400, 300, budget);
    TestDrive city =
        new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04"), settings);
    city.engine().use(models);
    return city.drive("T", "bus", "08:00 0, 08:01 250");
  }

  private static Models member(Runnable behaviour) {
    Predictor model =
        new TripPredictor() {
          @Override
          public String name() {
            return "model";
          }

          @Override
          public Prediction predict(Outlook trip) {
            behaviour.run();
            return trip.drive(_ -> 600);
          }
        };
    return new Models(List.of(model), null);
  }

  private static Models stacking(Function<Opinions, QuantileTable> answer) {
    return new Models(
        List.of(),
        new Blend() {
          @Override
          public String name() {
            return EngineSettings.STACKING;
          }

          @Override
          public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
            return trips.stream().map(answer).toList();
          }
        });
  }

  @Test
  void aModelThatThrowsIsLeftOutAndReported() {
    TestDrive city =
        city(
            member(
                () -> {
                  throw new UnsatisfiedLinkError("no natives");
                }),
            null);
    assertThat(city.arrivals("T", "08:01"), is(ON_TIME));
    assertThat(city.engine().health().get("model").problem(), containsString("no natives"));
  }

  @Test
  void aModelThatHangsIsShedAndNothingQueuesBehindIt() {
    Semaphore gate = new Semaphore(0);
    AtomicInteger calls = new AtomicInteger();
    TestDrive city =
        city(
            member(
                () -> {
                  calls.incrementAndGet();
                  gate.acquireUninterruptibly();
                }),
            Duration.ofMillis(200));
    for (int cycle = 0; cycle < 3; cycle++) {
      assertThat(city.arrivals("T", "08:01"), is(ON_TIME));
    }
    assertThat(city.engine().health().get("model").shed(), is(3L));
    assertThat(calls.get(), lessThanOrEqualTo(1));
    gate.release();
  }

  @Test
  void aBlendThatThrowsFallsBackOnEwma() {
    TestDrive city =
        city(
            stacking(
                _ -> {
                  throw new IllegalStateException("broken");
                }),
            null);
    assertThat(city.arrivals("T", "08:01"), is(ON_TIME));
    assertThat(city.engine().health().get("stacking").failures(), is(1L));
  }

  @Test
  void aBlendThatGivesNanFallsBackOnEwma() {
    TestDrive city =
        city(
            stacking(
                opinions -> {
                  QuantileTable table = QuantileTable.empty(opinions.trip().firstEvent(), 3);
                  Arrays.fill(table.seconds(), Float.NaN);
                  return table;
                }),
            null);
    assertThat(city.arrivals("T", "08:01"), is(ON_TIME));
    assertThat(city.engine().health().get("stacking").failures(), is(1L));
  }

  @Test
  void aBlendThatHangsGivesWayAndLosesItsAccessToTheLiveState() throws Exception {
    Semaphore gate = new Semaphore(0);
    CompletableFuture<Object> lateRead = new CompletableFuture<>();
    TestDrive city =
        city(
            stacking(
                opinions -> {
                  gate.acquireUninterruptibly();
                  try {
                    lateRead.complete(opinions.trip().state());
                  } catch (CancellationException e) {
                    lateRead.complete(e);
                  }
                  return null;
                }),
            Duration.ofMillis(200));
    assertThat(city.arrivals("T", "08:01"), is(ON_TIME));
    assertThat(city.engine().health().get("stacking").shed(), is(1L));
    gate.release();
    assertThat(lateRead.get(1, TimeUnit.MINUTES), instanceOf(CancellationException.class));
  }

  @Test
  void aNewBundleIsNotScoredOnTheOldOnesForecasts() {
    TestDrive city = city(member(() -> {}), null);
    city.engine().cycle(TestNetwork.at("08:01"));
    city.engine().use(member(() -> {}));
    city.drive("T", "bus", "08:02 500, 08:03 750, 08:04 1000");
    city.engine().settle(TestNetwork.at("08:05"));
    assertThat(city.engine().memberErrors().of("model").relative(), is(1.0));
  }
}
