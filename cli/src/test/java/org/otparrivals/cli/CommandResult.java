package org.otparrivals.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a run of the {@code arrivals} command gave. */
record CommandResult(int exit, String out, String err) {
  /** Runs a line whose words that begin with @ are files in {@code folder}. */
  static CommandResult of(Path folder, String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Stream.of(line.split(" "))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    int exit =
        ArrivalsCommand.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(words);
    return new CommandResult(exit, out.toString(), err.toString());
  }
}
