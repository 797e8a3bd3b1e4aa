package org.otparrivals.plugin.journey;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.ItinerarySortKey;
import org.opentripplanner.model.plan.paging.cursor.PageCursor;
import org.opentripplanner.model.plan.paging.cursor.PageType;
import org.opentripplanner.routing.algorithm.filterchain.framework.sort.SortOrderComparator;
import org.opentripplanner.utils.collection.ListSection;

/**
 * A page of itineraries, and the cursor that goes on from it. When a safer itinerary takes the
 * place of one of OTP's, the cursor is moved back, so that the following page begins with that one.
 */
record Page(List<Itinerary> itineraries, PageCursor onward) {
  /** The router tries one departure minute after another, so a window must be whole minutes. */
  private static final int MINUTE_SECONDS = 60;

  /**
   * @param stock OTP's page, in OTP's order
   * @param ranked those of them that are to be shown and the safer ones, best first
   * @param isFirst whether the request came without a cursor
   */
  static Page of(Page stock, List<Itinerary> ranked, int size, boolean isFirst) {
    List<Itinerary> own = stock.listInPagingOrder();
    List<Itinerary> shown = new ArrayList<>(own.stream().filter(ranked::contains).toList());
    List<Itinerary> added = new ArrayList<>();
    PageCursor onward = stock.onward();
    for (Itinerary safer : ranked.stream().filter(each -> !own.contains(each)).toList()) {
      if (leadsTo(onward, safer)) {
        continue;
      }
      if (shown.size() + added.size() >= size) {
        Itinerary last = shown.isEmpty() ? null : shown.getLast();
        if (last == null || ranked.indexOf(last) < ranked.indexOf(safer)) {
          continue;
        }
        List<Itinerary> before = own.subList(0, own.indexOf(last));
        // Each page after the first keeps one of OTP's transit itineraries, or paging might never
        // advance.
        boolean mayGo =
            before.stream().anyMatch(Itinerary::hasTransit)
                || (isFirst && own.stream().filter(Itinerary::hasTransit).count() == 1);
        PageCursor moved = movedBack(onward, last, before.isEmpty() ? null : before.getLast());
        if (!last.hasTransit()
            || !mayGo
            || leadsTo(moved, safer)
            || added.stream().anyMatch(each -> leadsTo(moved, each))) {
          continue;
        }
        shown.removeLast();
        onward = moved;
      }
      added.add(safer);
    }
    return new Page(
        ranked.stream().filter(each -> shown.contains(each) || added.contains(each)).toList(),
        onward);
  }

  /** In the direction of paging, so that the last is the nearest to the following page. */
  private List<Itinerary> listInPagingOrder() {
    return onward.cropItinerariesAt() == ListSection.TAIL ? itineraries : itineraries.reversed();
  }

  /** Whether a following page could show the itinerary, which this one then leaves to it. */
  private static boolean leadsTo(PageCursor cursor, Itinerary itinerary) {
    Instant start = itinerary.startTimeAsInstant();
    boolean inWindow =
        cursor.type() == PageType.NEXT_PAGE
            ? !start.isBefore(cursor.earliestDepartureTime())
            : start.isBefore(cursor.latestDepartureTime());
    ItinerarySortKey cut = cursor.itineraryPageCut();
    if (!inWindow || cut == null) {
      return inWindow;
    }
    int order = SortOrderComparator.comparator(cursor.originalSortOrder()).compare(itinerary, cut);
    return cursor.cropItinerariesAt() == ListSection.TAIL ? order > 0 : order < 0;
  }

  /**
   * The cursor with its window moved to hold an itinerary, and cut just before it. Where OTP had
   * used up this page's window, the new one stays within it: beside better itineraries from further
   * on, OTP's filters might drop the displaced one.
   */
  private static PageCursor movedBack(
      PageCursor cursor, Itinerary displaced, @Nullable Itinerary lastKept) {
    Instant start = displaced.startTimeAsInstant();
    Instant from = Objects.requireNonNull(cursor.earliestDepartureTime());
    Instant until = cursor.latestDepartureTime();
    boolean forward = cursor.type() == PageType.NEXT_PAGE;
    boolean wasUsedUp = cursor.itineraryPageCut() == null;
    if (forward) {
      until = wasUsedUp ? Comparators.max(from, start.plusSeconds(MINUTE_SECONDS)) : until;
      from = Comparators.min(from, start);
    } else {
      from = wasUsedUp ? Comparators.min(until, start) : from;
      until = Comparators.max(until, start.plusSeconds(MINUTE_SECONDS));
    }
    Duration window =
        Duration.ofMinutes(Math.ceilDiv(Duration.between(from, until).toSeconds(), MINUTE_SECONDS));
    return new PageCursor(
        cursor.type(),
        cursor.originalSortOrder(),
        forward ? from : until.minus(window),
        cursor.latestArrivalTime(),
        window,
        lastKept,
        cursor.generalizedCostMaxLimit());
  }
}
