package org.otparrivals.bundle;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

/**
 * Each format has a sample, of tiny networks trained on the simulated city. Never remake an old
 * one.
 */
class BundleFormatsTest {
  @Test
  void aSampleOfEveryFormatStillPredicts() {
    TestDrive city =
        new TestDrive(new TestNetwork().trip("T", "A 08:00, B 08:02, C 08:04"))
            .drive("T", "bus", "08:00 0, 08:01 250");
    Outlook trip = city.engine().moment(TestNetwork.at("08:01")).outlook(city.run("T"));
    for (int format = 1; format <= Manifest.FORMAT; format++) {
      Bundle bundle = Bundle.open(Path.of("src/test/resources/bundles/format-" + format));
      assertThat(bundle.manifest().format(), is(format));
      assertThat(bundle.surroundings().calendar().regions(), contains("DK"));
      try (LoadedModels loaded = LoadedModels.load(bundle)) {
        List<Double> corrections =
            loaded.models().predictors().stream()
                .map(
                    predictor ->
                        Math.abs(
                            predictor.predict(List.of(trip)).getFirst().arrival(2)
                                - trip.usual().arrival(2)))
                .toList();
        assertThat(corrections, hasSize(2));
        assertThat(corrections, everyItem(both(greaterThan(0.0)).and(lessThan(60.0))));
      }
    }
  }
}
