package org.otparrivals.evaluation;

import java.util.List;
import java.util.Locale;
import org.otparrivals.transfer.TransferOdds;

/** Will the second trip leave at least a walk after the first arrives? */
public final class TransferQuestions implements QuestionKind {
  @Override
  public List<String> stopPrefixes() {
    return List.of("from_", "to_");
  }

  @Override
  public List<String> numberColumns() {
    return List.of("walk_seconds");
  }

  @Override
  public List<String> answerColumns() {
    return List.of("probability");
  }

  @Override
  public List<String> answer(List<Call> calls, double[] numbers) {
    Call from = calls.getFirst();
    Call to = calls.getLast();
    double probability =
        TransferOdds.probability(
            from.trip().arrival(from.stop()), numbers[0], to.trip().departure(to.stop()));
    return List.of(String.format(Locale.ROOT, "%.4f", probability));
  }
}
