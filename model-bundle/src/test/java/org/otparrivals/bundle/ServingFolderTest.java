package org.otparrivals.bundle;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.graph.SavedModels;
import org.otparrivals.training.TrainerSettings;

class ServingFolderTest {
  @TempDir Path trained;
  @TempDir Path served;

  @Test
  void trainingKeepsTheVersionBeforeServedAndRemovesTheOneBeforeThat() throws IOException {
    Bundle first = write("old");
    write("new");
    assertThat(Files.exists(first.modelDirectory("old").resolve(SavedModels.FILE)), is(true));
    assertThat(Files.readString(trained.resolve("models.config")), containsString("\"old\""));

    write("new");
    assertThat(Files.exists(first.modelDirectory("old")), is(false));
    assertThat(Files.readString(trained.resolve("models.config")), not(containsString("\"old\"")));
  }

  @Test
  void eachFeedKeepsItsLastTwoVersions() throws IOException {
    var folder = new ServingFolder(served);
    long[] versions = new long[4];
    for (int night = 0; night < versions.length; night++) {
      Bundle bundle = write("net");
      versions[night] = bundle.manifest().version();
      folder.publish(bundle, "bus");
      if (night == 0) {
        folder.publish(bundle, "../rail");
      }
    }
    try (Stream<Path> kept = Files.list(served.resolve("models/net"))) {
      assertThat(
          kept.map(path -> Long.valueOf(path.getFileName().toString())).sorted().toList(),
          contains(versions[0], versions[2], versions[3]));
    }
  }

  private Bundle write(String model) throws IOException {
    try (var writer = new BundleWriter(trained)) {
      Files.writeString(
          Files.createDirectories(writer.modelDirectory(model)).resolve(SavedModels.FILE), model);
      LocalDate day = LocalDate.of(2025, 3, 3);
      var entry =
          new Manifest.Model(
              model,
              BundleFiles.JSON.createObjectNode(),
              TrainerSettings.of(1, 1, 1, 1),
              Map.of(),
              "steps");
      writer.commit(
          new Manifest.Data(List.of(), day, day, day, 0, 25),
          Surroundings.NONE,
          List.of(entry),
          Map.of());
    }
    return Bundle.open(trained);
  }
}
