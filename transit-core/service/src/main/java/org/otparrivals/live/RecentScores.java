package org.otparrivals.live;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.blend.WeightedBlend;
import org.otparrivals.engine.Outcome;
import org.otparrivals.evaluation.Scorecard;
import org.otparrivals.forecast.Events;
import org.otparrivals.links.LinkRecord;
import org.otparrivals.prediction.Prediction;

/** Live accuracy over the last six to twelve hours, from two tallies that are renewed in turn. */
final class RecentScores {
  private static final int TURN_SECONDS = 6 * 3600;

  private record Tally(long since, Scorecard card, Map<String, Double> weights) {
    Tally(long since) {
      this(since, new Scorecard(), new LinkedHashMap<>());
    }
  }

  private final MemberErrors errors;
  private final String blend;
  private final Deque<Tally> tallies = new ArrayDeque<>();

  RecentScores(MemberErrors errors, String blend) {
    this.errors = errors;
    this.blend = blend;
  }

  void add(Outcome outcome) {
    age((long) outcome.actual());
    Map<String, Double> weights = outcome.latest() ? weigh(outcome) : Map.of();
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    for (Tally tally : tallies) {
      tally.card().accept(outcome);
      weights.forEach((member, weight) -> tally.weights().merge(member, weight / sum, Double::sum));
    }
  }

  /** Starts a new tally when it is time, and drops those that reach back too far. */
  void age(long now) {
    if (tallies.isEmpty() || now >= tallies.getLast().since() + TURN_SECONDS) {
      tallies.add(new Tally(now));
    }
    while (now >= tallies.getFirst().since() + 2 * TURN_SECONDS) {
      tallies.removeFirst();
    }
  }

  long since() {
    return tallies.getFirst().since();
  }

  Scorecard scorecard() {
    return tallies.getFirst().card();
  }

  Map<String, Double> shares() {
    Map<String, Double> shares = new LinkedHashMap<>(tallies.getFirst().weights());
    double sum = shares.values().stream().mapToDouble(Double::doubleValue).sum();
    shares.replaceAll((_, weight) -> weight / sum);
    return Collections.unmodifiableMap(shares);
  }

  private Map<String, Double> weigh(Outcome outcome) {
    Opinions opinions = outcome.issued().opinions();
    if (opinions.members().contains(blend)) {
      return Map.of(blend, 1.0);
    }
    WeightedBlend rule =
        blend.equals(WeightedBlend.MEAN.name()) ? WeightedBlend.MEAN : WeightedBlend.EWMA;
    LinkRecord link = opinions.trip().link(Events.stopOf(outcome.event()));
    Map<String, Double> weights = new LinkedHashMap<>();
    for (String member : opinions.members()) {
      Prediction times = opinions.find(member);
      double weight = rule.weight(errors.of(member), link);
      if (times != null && !Double.isNaN(times.time(outcome.event())) && weight > 0) {
        weights.put(member, weight);
      }
    }
    return weights;
  }
}
