package org.otparrivals.restart;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.PositionReport;
import org.otparrivals.observation.TripReference;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.timetable.Timetable;

class SavedStateTest {
  private static final Timetable TIMETABLE = CityPlan.tiny().build().timetable();

  @TempDir Path directory;

  @Test
  void aClassOutsideTheAllowListIsNeverRead() {
    Kryo anything = new Kryo();
    anything.setRegistrationRequired(false);
    anything.setReferences(true);
    for (Object foreign : List.of(new StringBuilder("x"), new StringBuilder[0][0])) {
      Output out = new Output(1000);
      anything.writeClassAndObject(out, new ArrayList<>(List.of(foreign)));

      KryoException refusal =
          assertThrows(
              KryoException.class,
              () -> StateKryo.create().readClassAndObject(new Input(out.toBytes())));

      assertThat(refusal.getMessage(), containsString("not a class that a saved state may hold"));
    }
  }

  @Test
  void aStateThatCannotBeWrittenLeavesTheLastOne() throws IOException {
    Path file = directory.resolve("state.bin");
    Holder holder = new Holder();
    holder.values.add("kept");
    SavedState.write(file, new SavedState.Label(1, 2, "b"), rootsOf(holder), TIMETABLE, "");
    holder.values.add(new StringBuilder());

    assertThrows(
        IOException.class,
        () ->
            SavedState.write(
                file, new SavedState.Label(3, 4, "b"), rootsOf(holder), TIMETABLE, ""));

    Holder next = new Holder();
    SavedState.read(file, rootsOf(next), TIMETABLE, "").restore();
    assertThat(next.values, contains("kept"));
    assertThat(directory.toFile().list(), is(new String[] {"state.bin"}));
  }

  @Test
  void anEngineIsSavedAndRestoredAtAnyMomentOfAFeedWithoutTripIds() throws IOException {
    SimulatedCity city = CityPlan.tiny().build();
    Path file = directory.resolve("state.bin");
    Engine unbroken = newEngine(city);
    Engine restored = newEngine(city);
    long start = city.timetable().dayStart(city.firstDate()) + 6 * 3600;

    for (long now = start; now < start + 1800; now += 30) {
      for (PositionReport named : city.listPositions(now)) {
        var raw =
            new PositionReport(
                named.time(),
                new TripReference(null, null, null, TripReference.NO_START),
                named.vehicleId(),
                named.latitude(),
                named.longitude(),
                named.headingDegrees());
        unbroken.observe(raw);
        restored.observe(raw);
      }
      SavedState.write(
          file, new SavedState.Label(now, 0, ""), rootsOf(restored), city.timetable(), "");
      restored = newEngine(city);
      SavedState.read(file, rootsOf(restored), city.timetable(), "").restore();
    }

    assertThat(unbroken.tracker().listRuns(), not(empty()));
    assertThat(listTimes(restored, start + 1800), is(listTimes(unbroken, start + 1800)));
  }

  private static SavedState.Roots rootsOf(Object root) {
    return new SavedState.Roots(
        root instanceof Engine engine ? List.of(engine.tracker()) : List.of(), List.of(root));
  }

  private static Engine newEngine(SimulatedCity city) {
    return new Engine(
        city.timetable(), DayTypes.WEEKDAYS, EngineSettings.DEFAULT, new DropCounts());
  }

  private static List<String> listTimes(Engine engine, long now) {
    return engine.cycle(now).listTrips().stream()
        .map(trip -> trip.run() + Arrays.toString(trip.times()))
        .sorted()
        .toList();
  }

  private static final class Holder {
    final List<Object> values = new ArrayList<>();
  }
}
