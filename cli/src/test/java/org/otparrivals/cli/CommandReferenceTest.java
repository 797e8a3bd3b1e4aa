package org.otparrivals.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Keeps {@code docs/commands.md} equal to what the commands declare. */
class CommandReferenceTest {
  private static final Path PAGE =
      Path.of(Files.isDirectory(Path.of("docs")) ? "" : "..").resolve("docs/commands.md");

  private static final String INTRODUCTION =
      """
      # Commands

      This page is made from the commands themselves; `arrivals COMMAND --help` says the same. A command
      exits with 0, with 2 for bad usage or input, or with 1 for anything else.
      """;

  @Test
  void referenceIsWhatTheCommandsDeclare() throws IOException {
    StringBuilder page = new StringBuilder(INTRODUCTION);
    ArrivalsCommand.commandLine()
        .getSubcommands()
        .values()
        .forEach(command -> describe(command, page));
    if (System.getenv("ARRIVALS_REWRITE_DOCS") != null) {
      Files.writeString(PAGE, page);
    }
    assertThat(
        "out of date: run this test with ARRIVALS_REWRITE_DOCS=1",
        Files.readString(PAGE).replace("\r", ""),
        is(page.toString()));
  }

  private static void describe(CommandLine command, StringBuilder page) {
    CommandSpec spec = command.getCommandSpec();
    page.append(
        "\n## %s\n\n%s\n"
            .formatted(spec.qualifiedName(), escape(spec.usageMessage().description())));
    List<ArgSpec> arguments = new ArrayList<>(spec.positionalParameters());
    spec.options().stream()
        .filter(option -> !option.usageHelp() && !option.versionHelp())
        .forEach(arguments::add);
    arguments.removeIf(ArgSpec::hidden);
    if (!arguments.isEmpty()) {
      page.append("\n| Argument | Meaning |\n|---|---|\n");
    }
    for (ArgSpec argument : arguments) {
      String label = argument.arity().max() == 0 ? "" : argument.paramLabel();
      String name =
          argument instanceof OptionSpec option
              ? (option.longestName() + " " + label).strip()
              : label;
      page.append(
          "| `%s` | %s%s |\n"
              .formatted(
                  name.replace("|", "\\|"),
                  argument.required() ? "Required. " : "",
                  escape(argument.description())));
    }
    command.getSubcommands().values().forEach(subcommand -> describe(subcommand, page));
  }

  private static String escape(String[] description) {
    return String.join(" ", description).replace("|", "\\|").replace("<", "&lt;");
  }
}
