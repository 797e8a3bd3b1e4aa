package org.otparrivals.embedding;

import java.util.List;
import org.otparrivals.hours.LinkSeries;

/**
 * The links that vectors are learned from: well covered, and steady in level (the thesis's 3.1).
 *
 * @param relaxed whether the thesis's filters left too few, so that looser ones were used
 */
public record RepresentativeLinks(
    List<LinkSeries> links, int offered, Filter filter, boolean relaxed) {
  private static final int ENOUGH_LINKS = 10;
  private static final List<Filter> FILTERS =
      List.of(
          new Filter(0.7, 0),
          new Filter(0.7, 1),
          new Filter(0.6, 1),
          new Filter(0.6, 2),
          new Filter(0.5, 4),
          new Filter(0.3, 8),
          new Filter(0.1, 16),
          new Filter(0, Integer.MAX_VALUE));

  /** The thesis's β, and its γ less one. */
  public record Filter(double leastCoverage, int mostChanges) {
    boolean admits(LinkSeries link) {
      return link.listChanges().size() <= mostChanges && link.matrix().coverage() >= leastCoverage;
    }
  }

  public static RepresentativeLinks choose(List<LinkSeries> all) {
    // A small network cannot supply ten links, but its outliers should still be filtered out.
    int enough = Math.min(ENOUGH_LINKS, Math.ceilDiv(all.size(), 2));
    Filter filter =
        FILTERS.stream()
            .filter(each -> all.stream().filter(each::admits).count() >= enough)
            .findFirst()
            .orElseThrow();
    return new RepresentativeLinks(
        all.stream().filter(filter::admits).toList(),
        all.size(),
        filter,
        !filter.equals(FILTERS.getFirst()));
  }

  /** One sentence for the person who trains. */
  public String describe() {
    String rule =
        filter.equals(FILTERS.getLast())
            ? "any coverage and any changes of level"
            : "coverage of %d%% or more and %s"
                .formatted(
                    Math.round(100 * filter.leastCoverage()),
                    filter.mostChanges() == 0
                        ? "no change of level"
                        : "changes of level up to " + filter.mostChanges());
    return "Day vectors come from %d of %d links, with %s%s."
        .formatted(
            links.size(), offered, rule, relaxed ? " (filters relaxed: too few links passed)" : "");
  }
}
