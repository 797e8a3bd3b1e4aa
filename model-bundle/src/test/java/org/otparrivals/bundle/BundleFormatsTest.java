package org.otparrivals.bundle;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.Opinions;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.testing.TestDrive;
import org.otparrivals.testing.TestNetwork;

/**
 * Each format has samples, of tiny networks trained on the simulated city, and the answers that the
 * version which wrote them gave. Never remake an old one, and never change its answers.
 */
class BundleFormatsTest {
  private static final long NOW = TestNetwork.at("08:01");

  private static Bundle open(String sample) {
    return Bundle.open(Path.of("src/test/resources/bundles", sample));
  }

  /** The seconds to the last stop, by each member and by the blend. */
  private static void assertAnswers(String sample, Map<String, Double> expected) {
    TestDrive city =
        new TestDrive(
                new TestNetwork()
                    .trip("E", "A 07:50, B 07:52, C 07:54")
                    .trip("T", "A 08:00, B 08:02, C 08:04"))
            .drive("E", "first", "07:50 0, 07:51 200, 07:52 400, 07:53 600, 07:54 800, 07:55 1000")
            .drive("T", "bus", "08:00 0, 08:01 250");
    Map<String, Double> answers = new HashMap<>();
    try (LoadedModels loaded = LoadedModels.load(open(sample))) {
      city.engine().use(loaded.models());
      List<Opinions> trips = city.engine().consult(NOW, List.of(city.run("T")));
      for (var member : loaded.models().predictors()) {
        answers.put(member.name(), trips.getFirst().find(member.name()).arrival(2) - NOW);
      }
      Blend blend = loaded.models().stacking();
      if (blend != null) {
        QuantileTable table = blend.blend(trips, city.engine().memberErrors()).getFirst();
        int event = Events.arrivalAt(2);
        answers.put("p05", (double) table.get(event, 0));
        answers.put("median", (double) table.median(event));
        answers.put("p95", (double) table.get(event, Distribution.LEVELS - 1));
      }
    }
    assertThat(answers.keySet(), is(expected.keySet()));
    expected.forEach(
        (name, seconds) -> assertThat(name, answers.get(name), closeTo(seconds, 0.05)));
  }

  @Test
  void everyFormatHasASample() {
    for (int format = 1; format <= Manifest.FORMAT; format++) {
      Bundle bundle = open("format-" + format);
      assertThat(bundle.manifest().format(), is(format));
      assertThat(bundle.surroundings().calendar().regions(), contains("DK"));
    }
  }

  @Test
  void theMembersOfFormat1AnswerAsTheyDid() {
    assertAnswers("format-1", Map.of("edb", 208.80, "arrivalnet-cnn", 203.72));
  }

  @Test
  void theBlendOfFormat1AnswersAsItDid() {
    assertAnswers(
        "format-1-stacking",
        Map.of("edb", 209.76, "calendar", 202.38, "p05", 141.99, "median", 207.84, "p95", 328.87));
  }

  @Test
  void theForecasterOfFormat2AnswersAsItDid() {
    assertAnswers("format-2-forecaster", Map.of("p05", 115.66, "median", 206.58, "p95", 303.52));
  }
}
