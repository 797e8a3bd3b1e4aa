package org.otparrivals.plugin.journey;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.SortOrder;
import org.opentripplanner.routing.algorithm.filterchain.framework.sort.SortOrderComparator;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.TransfersConfig;

/** Lets risk reorder or thin out one page of itineraries, as configured. */
@Singleton
public final class Ranking {
  /**
   * A second search is made only above this expected loss, which is the most that a safer journey
   * could gain.
   */
  private static final int WORTH_A_SEARCH_SECONDS = 180;

  private final TransfersConfig config;
  private final TransfersConfig.Ranking ranking;

  @Inject
  Ranking(ArrivalsConfig config) {
    this.config = config.transfers();
    ranking =
        config.mode() == ArrivalsConfig.Mode.SHADOW
            ? TransfersConfig.Ranking.KEEP
            : this.config.ranking();
  }

  /** The page's first journey by transit, if a safer one would be worth another search. */
  Optional<Journey> findGamble(Collection<Journey> page) {
    return page.stream()
        .filter(journey -> !journey.rides().isEmpty())
        .findFirst()
        .filter(
            journey ->
                switch (ranking) {
                  case KEEP -> false;
                  case EXPECTED_ARRIVAL ->
                      journey.expectedLossSeconds(config.missPenalty().toSeconds())
                          > WORTH_A_SEARCH_SECONDS;
                  case DROP_RISKY -> journey.probabilityOfJudged() < config.minProbability();
                });
  }

  /** Whether a risky itinerary leaves the page, so that any safer one is worth a long search. */
  boolean dropsRisky() {
    return ranking == TransfersConfig.Ranking.DROP_RISKY;
  }

  List<Itinerary> apply(Map<Itinerary, Journey> page, boolean arriveBy) {
    return switch (ranking) {
      case KEEP -> List.copyOf(page.keySet());
      case EXPECTED_ARRIVAL -> byExpectedTime(page, arriveBy);
      case DROP_RISKY ->
          withoutRisky(page).stream()
              .sorted(
                  SortOrderComparator.comparator(
                      arriveBy
                          ? SortOrder.STREET_AND_DEPARTURE_TIME
                          : SortOrder.STREET_AND_ARRIVAL_TIME))
              .toList();
    };
  }

  /**
   * A rider who must arrive by a time wants to leave late, so there a loss counts as leaving early.
   */
  private List<Itinerary> byExpectedTime(Map<Itinerary, Journey> page, boolean arriveBy) {
    Map<Itinerary, Double> costs = new HashMap<>();
    page.forEach(
        (itinerary, journey) -> {
          long time =
              arriveBy
                  ? -itinerary.startTime().toEpochSecond()
                  : itinerary.endTime().toEpochSecond();
          costs.put(
              itinerary, time + journey.expectedLossSeconds(config.missPenalty().toSeconds()));
        });
    return page.keySet().stream()
        .sorted(Comparator.comparingDouble(each -> Objects.requireNonNull(costs.get(each))))
        .toList();
  }

  /**
   * If no transit itinerary is likely enough, the likeliest is kept, since a long walk is no answer
   * either.
   */
  private List<Itinerary> withoutRisky(Map<Itinerary, Journey> page) {
    double best =
        page.values().stream()
            .filter(journey -> !journey.rides().isEmpty())
            .mapToDouble(Journey::probabilityOfJudged)
            .max()
            .orElse(1);
    double least = Math.min(config.minProbability(), best);
    return page.entrySet().stream()
        .filter(entry -> entry.getValue().probabilityOfJudged() >= least)
        .map(Map.Entry::getKey)
        .toList();
  }
}
