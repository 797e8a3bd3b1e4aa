package org.otparrivals.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.evaluation.ArrivalQuestions;
import org.otparrivals.evaluation.Exam;
import org.otparrivals.evaluation.TransferQuestions;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Timetable;
import picocli.CommandLine.Option;

/** The questions that a backtest is to answer. */
final class QuestionOptions {
  @Option(
      names = "--ask",
      paramLabel = "Q",
      description = "CSV of asked_at, service_date, trip_id, stop_sequence.")
  private @Nullable Path arrivals;

  @Option(names = "--answers", paramLabel = "A", description = "Where to write their answers.")
  private @Nullable Path arrivalAnswers;

  @Option(
      names = "--ask-transfers",
      paramLabel = "Q",
      description =
          "CSV of asked_at, service_date, from_trip_id, from_stop_sequence, to_trip_id, to_stop_sequence, walk_seconds.")
  private @Nullable Path transfers;

  @Option(
      names = "--transfer-answers",
      paramLabel = "A",
      description = "Where to write their answers.")
  private @Nullable Path transferAnswers;

  List<Exam> read(Timetable timetable) {
    if ((arrivals == null) != (arrivalAnswers == null)) {
      throw new BadInputException("--ask and --answers go together");
    }
    if ((transfers == null) != (transferAnswers == null)) {
      throw new BadInputException("--ask-transfers and --transfer-answers go together");
    }
    List<Exam> exams = new ArrayList<>();
    if (arrivals != null && arrivalAnswers != null) {
      exams.add(new Exam(new ArrivalQuestions(), arrivals, arrivalAnswers, timetable));
    }
    if (transfers != null && transferAnswers != null) {
      exams.add(new Exam(new TransferQuestions(), transfers, transferAnswers, timetable));
    }
    return exams;
  }
}
