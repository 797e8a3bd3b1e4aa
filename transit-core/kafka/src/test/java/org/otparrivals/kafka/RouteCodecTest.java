package org.otparrivals.kafka;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.kafka.schema.ForecastSchema.RouteForecast;
import org.otparrivals.kafka.schema.ForecastSchema.TripTimes;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

class RouteCodecTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final Timetable TIMETABLE = CITY.timetable();
  private static final TripRun RUN =
      TIMETABLE.run(TIMETABLE.listTripsOfRoute("r1").getFirst(), CITY.firstDate());
  private static final long NOW = RUN.scheduledStart() + 100;

  private final DropCounts drops = new DropCounts();

  @Test
  void everyPartOfATripComesBackWithQuantilesInWholeSeconds() throws IOException {
    TripForecast sent = trip(0.3);

    SharedForecast shared = RouteCodec.decode(encode(List.of(sent), Map.of()), TIMETABLE, drops);

    TripForecast trip = shared.forecast().listTrips().getFirst();
    assertThat(shared.forecast().issuedAt(), is(NOW + 5));
    assertThat(shared.freshAt(), is(NOW - 3));
    // A new component of TripForecast needs a field in the schema, and a line here.
    assertThat(TripForecast.class.getRecordComponents().length, is(9));
    assertThat(trip.run(), is(RUN));
    assertThat(trip.issuedAt(), is(NOW));
    assertThat(trip.vehicle(), is(sent.vehicle()));
    assertThat(trip.past(), is(sent.past()));
    assertThat(trip.ahead().seconds(), is(table(60).seconds()));
    assertThat(trip.unheld().seconds(), is(table(20).seconds()));
    assertThat(trip.skipped(), is(sent.skipped()));
    assertThat(trip.measuredAt(), is(NOW - 9));
    assertThat(trip.quantile(), is(0.3));
  }

  @Test
  void everyKindOfFactComesBack() throws IOException {
    assertThat(TripFacts.class.getRecordComponents().length, is(3));
    for (TripRelationship relationship : TripRelationship.values()) {
      Map<TripRun, TripFacts> facts =
          Map.of(RUN, new TripFacts(relationship, Set.of(0, 3), Map.of(2, "spor ø")));

      assertThat(
          RouteCodec.decode(encode(List.of(), facts), TIMETABLE, drops).forecast().facts(),
          is(facts));
    }
  }

  @Test
  void anotherReaderNeedsOnlyTheSchemaForTheTimesThatWeShow() throws IOException {
    TripForecast sent = trip(TripForecast.MEDIAN);

    TripTimes trip = RouteForecast.parseFrom(encode(List.of(sent), Map.of())).getTrips(0);

    assertThat(trip.getRun().getServiceDate(), is("20250303"));
    assertThat(
        trip.getTimesList().stream().mapToLong(time -> trip.getIssuedAt() + time).toArray(),
        is(sent.times()));
  }

  @Test
  void aTripWithOtherStopsHereIsCountedAndLeftOut() throws IOException {
    Timetable other = CityPlan.tiny().withRoutes(2, 9).build().timetable();

    SharedForecast shared = RouteCodec.decode(encode(List.of(trip(0.5)), Map.of()), other, drops);

    assertThat(shared.forecast().listTrips(), is(empty()));
    assertThat(drops.countReports(), is(1L));
  }

  @Test
  void timesThatDoNotFitTheirTripAreRefused() throws IOException {
    RouteForecast.Builder message =
        RouteForecast.parseFrom(encode(List.of(trip(0.5)), Map.of())).toBuilder();
    message.getTripsBuilder(0).addQuantileSteps(1);
    byte[] bytes = message.build().toByteArray();

    assertThrows(
        InvalidProtocolBufferException.class, () -> RouteCodec.decode(bytes, TIMETABLE, drops));
  }

  private static byte[] encode(List<TripForecast> trips, Map<TripRun, TripFacts> facts) {
    var shared = new SharedForecast(new Forecast(NOW + 5, trips, facts), NOW - 3, Set.of("r1"));
    return RouteCodec.encode("city", shared).get("r1");
  }

  private static TripForecast trip(double quantile) {
    return new TripForecast(
        RUN,
        NOW,
        new TripForecast.Vehicle("bus ø", NOW - 4, 312.5, -7.25),
        new float[] {Float.NaN, -95.5f, -20},
        table(60.4),
        BitSet.valueOf(new long[] {0b10000}),
        NOW - 9,
        quantile,
        table(19.6));
  }

  private static QuantileTable table(double first) {
    QuantileTable table = QuantileTable.empty(3, RUN.stopCount());
    for (int event = 3; event < table.endEvent(); event++) {
      for (int level = 0; level < Distribution.LEVELS; level++) {
        table.set(event, level, first + 40 * event + level * level);
      }
    }
    return table;
  }
}
