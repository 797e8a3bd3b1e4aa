package org.otparrivals.transfer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.forecast.Events;
import org.otparrivals.simulation.DrivenTrip;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

class DelayHistoryTest {
  private static final LocalDate HOLIDAY = TestNetwork.DAY.plusDays(2);

  private final Timetable timetable =
      new TestNetwork()
          .trip("morning", "A 08:00, B 08:05")
          .trip("noon", "A 12:00, B 12:05")
          .trip("back", "C 08:00, B 08:05")
          .build();
  private final DelayHistory history =
      new DelayHistory(
          timetable,
          date ->
              date.equals(HOLIDAY)
                  ? new DayType(date.getDayOfWeek(), DayType.HOLIDAY, "Feast")
                  : DayTypes.WEEKDAYS.of(date));

  @Test
  void eachTimeOfDayHasItsOwnDelaysAndBorrowsTheDaysUntilItHasEnough() {
    drive("morning", 19, i -> 10 * i);
    assertThat(medianDelay(history.table(), "noon", TestNetwork.DAY), is(Optional.of(90.0)));

    drive("noon", 12, _ -> -30);
    assertThat(medianDelay(history.table(), "noon", TestNetwork.DAY), is(Optional.of(-30.0)));
    assertThat(medianDelay(history.table(), "morning", TestNetwork.DAY), is(Optional.of(90.0)));
  }

  @Test
  void fewVisitsAnotherDirectionAndADayOfRestHaveNoBasis() {
    drive("morning", 11, _ -> 60);
    DelayTable early = history.table();
    drive("morning", 1, _ -> 60);

    assertThat(
        "a published table never changes",
        medianDelay(early, "morning", TestNetwork.DAY),
        is(Optional.empty()));
    assertThat(medianDelay(history.table(), "morning", TestNetwork.DAY), is(Optional.of(60.0)));
    assertThat(medianDelay(history.table(), "back", TestNetwork.DAY), is(Optional.empty()));
    assertThat(medianDelay(history.table(), "morning", HOLIDAY), is(Optional.empty()));
  }

  @Test
  void aLastingChangeTakesOverButOneBadMorningDoesNot() {
    drive("morning", 200, i -> i % 60);
    drive("morning", 20, i -> 600 + i);
    assertThat(
        medianDelay(history.table(), "morning", TestNetwork.DAY).orElseThrow(), lessThan(60.0));

    drive("morning", 400, i -> 620 + i);
    assertThat(
        medianDelay(history.table(), "morning", TestNetwork.DAY).orElseThrow(), greaterThan(600.0));
  }

  @Test
  void aTableReadBackGivesTheSameAnswers() throws IOException {
    drive("morning", 19, i -> 10 * i);
    var bytes = ByteStreams.newDataOutput();
    history.table().write(bytes);
    DelayTable copy = DelayTable.read(ByteStreams.newDataInput(bytes.toByteArray()));

    assertThat(medianDelay(copy, "morning", TestNetwork.DAY), is(Optional.of(90.0)));
    assertThat(medianDelay(copy, "morning", HOLIDAY), is(Optional.empty()));
  }

  private void drive(String tripId, int times, IntToDoubleFunction delay) {
    TripRun run = timetable.run(timetable.findTrip(tripId).orElseThrow(), TestNetwork.DAY);
    for (int i = 0; i < times; i++) {
      double[] calls = {run.scheduledArrival(0), run.scheduledArrival(1) + delay.applyAsDouble(i)};
      new DrivenTrip(run, "bus", 0, calls, calls).listVisits().forEach(history::learn);
    }
  }

  private Optional<Double> medianDelay(DelayTable table, String tripId, LocalDate date) {
    TripRun run = timetable.run(timetable.findTrip(tripId).orElseThrow(), date);
    return table
        .find(run, Events.arrivalAt(1))
        .map(time -> time.median() - run.scheduledArrival(1));
  }
}
