package org.otparrivals.arrivalnet;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.PlainLayers;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.signals.TrafficSignals;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

class StopWindowTest {
  @Test
  void aShortTripIsPaddedInFrontAndItsStopsCarryThePapersFiveInputs() {
    TestDrive city =
        new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04, D 08:06"));
    city.drive("T", "bus", "08:00:30 0, 08:01 25, 08:03 300, 08:05 525, 08:05:30 600");
    var signals =
        new TrafficSignals(
            List.of(new TrafficSignals.Place(TestNetwork.latitude(0), TestNetwork.longitude(200))));
    Outlook trip = city.engine().moment(TestNetwork.at("08:05:30")).outlook(city.run("T"));
    Example inputs = new StopWindow(ArrivalNetSettings.paper(10), signals).describe(trip);

    assertThat(inputs.get(StopWindow.KNOWN), is(new float[] {0, 0, 0, 0, 0, 0, 0, 0, 1, 1}));
    double[] atB = PlainLayers.rows(inputs.get(StopWindow.WINDOW), StopWindow.CHANNELS)[9];
    assertThat(
        Arrays.stream(atB).boxed().toList(),
        contains(
            closeTo(1, 0.02),
            closeTo(2, 0.02),
            closeTo(3, 0.02),
            closeTo(1, 0),
            closeTo(trip.usualLinkSeconds(1) / 60, 0.02)));
    assertThat(inputs.get(StopWindow.CONTEXT), is(new float[] {1, 0}));
    assertThat(inputs.get(StopWindow.USUAL_DELAY).length, is(2));
  }
}
