package org.otparrivals.evaluation;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.engine.Engine;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.input.CsvFile;
import org.otparrivals.input.CsvOutput;
import org.otparrivals.input.CsvRow;
import org.otparrivals.replay.Replay;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.Trip;
import org.otparrivals.timetable.TripRun;

/** An evaluation set: a file of questions, each to be answered at its own moment of a replay. */
public final class Exam {
  private static final class Question {
    final String cells;
    final List<TripRun> runs = new ArrayList<>(1);
    final int[] stops;
    final double[] numbers;
    String answer = "";

    Question(String cells, int stopCount, double[] numbers) {
      this.cells = cells;
      stops = new int[stopCount];
      this.numbers = numbers;
    }
  }

  /** Joins the cells of a row, which takes a fraction of the memory of a list. */
  private static final String SEPARATOR = "\0";

  private final QuestionKind kind;
  private final Path answers;
  private final Timetable timetable;
  private final List<String> columns = new ArrayList<>(List.of("asked_at", "service_date"));
  private final List<Question> questions = new ArrayList<>();
  private final Map<Long, List<Question>> byMoment = new TreeMap<>();
  private final Map<TripRun, TripRun> runs = new HashMap<>();
  private @Nullable String firstUnknown;

  public Exam(QuestionKind kind, Path questions, Path answers, Timetable timetable) {
    this.kind = kind;
    this.answers = answers;
    this.timetable = timetable;
    kind.stopPrefixes()
        .forEach(prefix -> columns.addAll(List.of(prefix + "trip_id", prefix + "stop_sequence")));
    columns.addAll(kind.numberColumns());
    // Better to learn now than after the replay that the answers cannot be saved.
    new CsvOutput(answers, columns).close();
    CsvFile.read(questions, columns, this::read);
  }

  void schedule(Replay replay, Engine engine) {
    byMoment.forEach((time, asked) -> replay.at(time, now -> answer(asked, now, engine)));
  }

  long lastMoment() {
    return byMoment.keySet().stream().mapToLong(Long::longValue).max().orElse(Long.MIN_VALUE);
  }

  /** Writes every question, in its order, and says how many have an answer. */
  public String writeAnswers() {
    List<String> header = Stream.concat(columns.stream(), kind.answerColumns().stream()).toList();
    String blank = SEPARATOR.repeat(kind.answerColumns().size() - 1);
    try (CsvOutput output = new CsvOutput(answers, header)) {
      for (Question question : questions) {
        String row =
            question.cells + SEPARATOR + (question.answer.isEmpty() ? blank : question.answer);
        output.write(List.of(row.split(SEPARATOR, -1)));
      }
      output.finish();
    }
    long answered = questions.stream().filter(question -> !question.answer.isEmpty()).count();
    return answered
        + " of "
        + questions.size()
        + " questions answered in "
        + answers
        + (firstUnknown == null ? "" : "; " + firstUnknown);
  }

  private void read(CsvRow row) {
    String cells = columns.stream().map(row::getText).collect(Collectors.joining(SEPARATOR));
    List<String> prefixes = kind.stopPrefixes();
    Question question =
        new Question(
            cells,
            prefixes.size(),
            kind.numberColumns().stream().mapToDouble(row::getNumber).toArray());
    questions.add(question);
    long askedAt = row.getTime("asked_at", timetable.zone());
    for (String prefix : prefixes) {
      Trip trip = timetable.findTrip(row.getText(prefix + "trip_id")).orElse(null);
      int stop =
          trip == null ? -1 : trip.indexOfSequence((int) row.getNumber(prefix + "stop_sequence"));
      if (trip == null || stop < 0) {
        if (firstUnknown == null) {
          firstUnknown =
              row.problem("the GTFS has no such " + (trip == null ? "trip" : "stop of the trip"))
                  .getMessage();
        }
        return;
      }
      question.stops[question.runs.size()] = stop;
      question.runs.add(
          runs.computeIfAbsent(runNear(trip, row.getDate("service_date"), askedAt), run -> run));
    }
    byMoment.computeIfAbsent(askedAt, _ -> new ArrayList<>()).add(question);
  }

  /** A night trip may be dated by the calendar, in a question as in a feed. */
  private TripRun runNear(Trip trip, LocalDate date, long time) {
    TripRun stated = timetable.run(trip, date);
    TripRun dayBefore = timetable.run(trip, date.minusDays(1));
    boolean misdated =
        stated.secondsFrom(time) > 18 * 3600 && dayBefore.secondsFrom(time) < 3 * 3600;
    return misdated
            && dayBefore.scheduledEnd() + 3600 > stated.dayStart()
            && timetable.runsOn(trip, dayBefore.serviceDate())
        ? dayBefore
        : stated;
  }

  private void answer(List<Question> asked, long now, Engine engine) {
    List<TripRun> wanted =
        asked.stream().flatMap(question -> question.runs.stream()).distinct().toList();
    Map<TripRun, TripForecast> forecasts = new HashMap<>();
    engine.forecast(now, wanted).forEach(forecast -> forecasts.put(forecast.run(), forecast));
    for (Question question : asked) {
      List<QuestionKind.Call> calls =
          IntStream.range(0, question.stops.length)
              .mapToObj(
                  i ->
                      new QuestionKind.Call(
                          Objects.requireNonNull(forecasts.get(question.runs.get(i))),
                          question.stops[i]))
              .toList();
      question.answer = String.join(SEPARATOR, kind.answer(calls, question.numbers));
    }
  }
}
