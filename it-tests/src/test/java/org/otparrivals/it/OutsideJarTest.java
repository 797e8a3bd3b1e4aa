package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.cli.ArrivalsCommand;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.pipeline.Recipe;
import org.otparrivals.prediction.Predictor;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;

/** A jar that is compiled apart adds a predictor and a trainable model, with no change to ours. */
class OutsideJarTest {
  private static final String SOURCE =
      """
      package example;

      import org.otparrivals.pipeline.*;
      import org.otparrivals.prediction.*;
      import org.otparrivals.training.TrainerSettings;

      public class Outside {
        public record FixedSpeed(String name, double metersPerSecond) implements TripPredictor {
          public FixedSpeed() {
            this("free-flow", 8);
          }

          public Prediction predict(Outlook trip) {
            return trip.drive(stop -> trip.run().pattern().linkMeters(stop) / metersPerSecond);
          }
        }

        public record Settings(double metersPerSecond) {}

        public static class SavedSpeed implements Recipe<Settings> {
          public String name() {
            return "saved-speed";
          }

          public Settings defaults() {
            return new Settings(4);
          }

          public TrainerSettings schedule() {
            return TrainerSettings.of(1, 1, 1, 1);
          }

          public Lesson prepare(Settings settings, Rehearsal rehearsal) {
            return workshop -> workshop.write("speed.json", settings);
          }

          public Predictor load(Settings settings, StoredModel stored) {
            return new FixedSpeed(name(), stored.read("speed.json", Settings.class).metersPerSecond());
          }
        }
      }
      """;

  private static final SimulatedCity CITY = CityPlan.tiny().withHours(7, 9).build();

  @TempDir private Path folder;

  @Test
  void itsPredictorAndItsRecipeJoinTheBacktestAndABrokenOneIsLeftOut() throws Exception {
    buildJar();
    CITY.writeGtfs(folder.resolve("gtfs.zip"));
    LocalDate last = CITY.firstDate().plusDays(3);
    List<String> rows =
        new ArrayList<>(
            List.of(
                "service_date,trip_id_performed,scheduled_stop_sequence,actual_departure_time"));
    CITY.visits(CITY.firstDate(), last)
        .read(
            observation -> {
              StopVisit visit = (StopVisit) observation;
              rows.add(
                  "%s,%s,%d,%d"
                      .formatted(
                          visit.journey().serviceDate(),
                          visit.journey().tripId(),
                          visit.stopSequence(),
                          (long) visit.left()));
            },
            _ -> {});
    Files.write(folder.resolve("visits.csv"), rows);
    arrivals(
        "train --out bundle --until "
            + last.minusDays(1)
            + " --models-only saved-speed --set saved-speed.metersPerSecond=8");
    String report = arrivals("backtest --models bundle --from " + last + " --to " + last);
    assertThat(report, containsString("example.Missing"));
    assertThat(figuresOf("saved-speed", report), is(figuresOf("free-flow", report)));
    assertThat(figuresOf("free-flow", report), not(figuresOf("average", report)));
  }

  private static String figuresOf(String predictor, String report) {
    String row =
        report
            .lines()
            .filter(line -> line.contains(" " + predictor + " "))
            .findFirst()
            .orElseThrow(() -> new AssertionError(report));
    return row.substring(row.indexOf(predictor) + predictor.length()).strip();
  }

  private void buildJar() throws IOException {
    Path classes = folder.resolve("classes");
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(Predictor.class.getName()),
        "example.Missing\nexample.Outside$FixedSpeed\n");
    Files.writeString(services.resolve(Recipe.class.getName()), "example.Outside$SavedSpeed\n");
    Path source = Files.writeString(folder.resolve("Outside.java"), SOURCE);
    runTool(
        "javac",
        "-proc:none",
        "-cp",
        System.getProperty("java.class.path"),
        "-d",
        classes.toString(),
        source.toString());
    runTool(
        "jar",
        "--create",
        "--file",
        folder.resolve("outside.jar").toString(),
        "-C",
        classes.toString(),
        ".");
  }

  private static void runTool(String name, String... arguments) {
    assertThat(
        ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments), is(0));
  }

  private String arrivals(String line) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")
                    + File.pathSeparator
                    + folder.resolve("outside.jar"),
                ArrivalsCommand.class.getName()));
    command.addAll(List.of((line + " --gtfs gtfs.zip --history visits.csv").split(" ")));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(output, process.waitFor(), is(0));
    return output;
  }
}
