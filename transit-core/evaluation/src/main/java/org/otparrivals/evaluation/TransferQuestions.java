package org.otparrivals.evaluation;

import java.util.List;
import java.util.Locale;
import org.otparrivals.transfer.TransferOdds;
import org.otparrivals.transfer.Walk;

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
        TransferOdds.between(
                from.trip(), from.stop(), Walk.exactly(numbers[0]), to.trip(), to.stop())
            .probability();
    return List.of(String.format(Locale.ROOT, "%.4f", probability));
  }
}
