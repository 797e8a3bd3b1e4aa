package org.otparrivals.evaluation;

import java.util.List;
import org.otparrivals.forecast.TripForecast;

/** One kind of question about stops of trips, and how a forecast answers it. */
public interface QuestionKind {
  /**
   * Prefixes of the {@code trip_id} and {@code stop_sequence} columns, one per stop asked about.
   */
  List<String> stopPrefixes();

  /** The columns with further numbers. */
  List<String> numberColumns();

  List<String> answerColumns();

  /** A stop that a question names, with its trip's forecast. */
  record Call(TripForecast trip, int stop) {}

  List<String> answer(List<Call> calls, double[] numbers);
}
