package org.otparrivals.blend;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;

/**
 * The member predictions for one trip, which are a blend's input.
 *
 * @param members the members' names; one list serves a whole batch
 * @param predictions in the same order; null where a member abstains, failed or was too slow
 */
public record Opinions(Outlook trip, List<String> members, @Nullable Prediction[] predictions) {
  public @Nullable Prediction find(String member) {
    int index = members.indexOf(member);
    return index < 0 ? null : predictions[index];
  }
}
