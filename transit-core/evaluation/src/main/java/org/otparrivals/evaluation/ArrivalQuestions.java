package org.otparrivals.evaluation;

import java.util.List;
import java.util.stream.Stream;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Events;

/** When will this trip reach and leave this stop? */
public final class ArrivalQuestions implements QuestionKind {
  @Override
  public List<String> stopPrefixes() {
    return List.of("");
  }

  @Override
  public List<String> numberColumns() {
    return List.of();
  }

  @Override
  public List<String> answerColumns() {
    return List.of("arrival", "departure", "p05", "p95");
  }

  @Override
  public List<String> answer(List<Call> calls, double[] numbers) {
    Call call = calls.getFirst();
    Distribution arrival = call.trip().arrival(call.stop());
    return Stream.of(
            (double) call.trip().time(Events.arrivalAt(call.stop())),
            (double) call.trip().time(Events.departureFrom(call.stop())),
            arrival.p05(),
            arrival.p95())
        .map(time -> Long.toString(Math.round(time)))
        .toList();
  }
}
