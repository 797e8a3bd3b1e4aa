package org.otparrivals.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.input.BadInputException;
import org.otparrivals.retraining.Attempt;
import org.otparrivals.retraining.BundleShelf;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Looks at a server's bundles, and changes the one in use while it runs. */
@Command(name = "models", description = "Lists, shows and rolls back a server's bundles.")
final class ModelsCommand {
  private static final String SIMPLE = "the simple predictors";

  @Spec private CommandSpec spec = CommandSpec.create();

  @Command(
      name = "list",
      description = "Lists the bundles and how the last nights' retraining ended.")
  void list(@Mixin ShelfOptions options) {
    options
        .listShelves()
        .forEach(
            (feedId, shelf) -> {
              BundleShelf.Index index = shelf.read();
              print("Feed " + feedId + ", bundles (* is in use):");
              for (String name : index.listNames()) {
                String about = shelf.findBundle(name).map(ModelsCommand::summarize).orElse(SIMPLE);
                print(
                    "%s %-10s  %s".formatted(name.equals(index.inUse()) ? "*" : " ", name, about));
              }
              print(index.attempts().isEmpty() ? "No retraining yet." : "Retraining:");
              for (Attempt night : index.attempts()) {
                print("  %s  %-8s  %s".formatted(night.name(), night.result(), night.reason()));
              }
            });
  }

  @Command(name = "show", description = "Checks a bundle's files and prints its manifest.")
  void show(
      @Mixin ShelfOptions options,
      @Parameters(
              index = "1",
              arity = "0..1",
              paramLabel = "NAME",
              description = "Default: the one in use.")
          @Nullable String name)
      throws IOException {
    BundleShelf shelf = options.getShelf();
    Optional<Path> bundle = name == null ? shelf.findBundleInUse() : shelf.findBundle(name);
    print(
        bundle.isEmpty()
            ? "No bundle: " + SIMPLE + " run alone."
            : BundleFiles.JSON
                .writerWithDefaultPrettyPrinter()
                .writeValueAsString(Bundle.open(bundle.get()).manifest()));
  }

  @Command(
      name = "rollback",
      description = "Puts another bundle in use. A running server follows within a cycle or two.")
  void rollBack(
      @Mixin ShelfOptions options,
      @Parameters(
              index = "1",
              arity = "0..1",
              paramLabel = "NAME",
              description = "Default: the one before the one in use.")
          @Nullable String name) {
    print("Now in use: " + options.getShelf().rollBack(name, Bundle::open));
  }

  private static String summarize(Path bundle) {
    try {
      Manifest manifest = Bundle.open(bundle).manifest();
      return "trained on %s to %s: %s"
          .formatted(
              manifest.data().firstDate(),
              manifest.data().lastDate(),
              String.join(", ", manifest.listModelNames()));
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private void print(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }
}
