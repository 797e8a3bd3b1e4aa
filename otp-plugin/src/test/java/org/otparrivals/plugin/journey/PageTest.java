package org.otparrivals.plugin.journey;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;
import static org.otparrivals.plugin.journey.TestRides.instant;
import static org.otparrivals.plugin.journey.TestRides.itinerary;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opentripplanner.model.plan.Itinerary;
import org.opentripplanner.model.plan.SortOrder;
import org.opentripplanner.model.plan.paging.cursor.PageCursor;
import org.opentripplanner.model.plan.paging.cursor.PageType;

class PageTest {
  private final Itinerary safer = itinerary("1 A 07:56 X 08:06", "2 X 08:13 Z 08:18");
  private final Itinerary gamble = itinerary("1 A 08:00 X 08:10", "2 X 08:13 Z 08:18");
  private final Itinerary direct = itinerary("3 A 08:05 Z 08:40");
  private final PageCursor next = cursor(PageType.NEXT_PAGE, "08:55");
  private final Page stock = new Page(List.of(gamble, direct), next);

  @Test
  void withRoomToSpareTheCursorStaysOtps() {
    assertThat(
        Page.of(stock, List.of(safer, gamble, direct), 3, true),
        is(new Page(List.of(safer, gamble, direct), next)));
  }

  @Test
  void aDroppedItineraryLeavesItsPlaceToASaferOne() {
    assertThat(
        Page.of(stock, List.of(safer, direct), 2, true),
        is(new Page(List.of(safer, direct), next)));
  }

  @Test
  void onAFullPageTheLastOfOtpsMovesToTheNextPage() {
    Page page = Page.of(stock, List.of(safer, gamble, direct), 2, true);

    assertThat(page.itineraries(), contains(safer, gamble));
    assertThat(page.onward().earliestDepartureTime(), is(instant("08:05")));
    assertThat(page.onward().latestDepartureTime(), is(instant("08:55")));
    assertThat(page.onward().itineraryPageCut(), is(gamble));
  }

  @Test
  void whereOtpHadCutThePageTheNextStillHoldsWhatItCutOff() {
    var cut =
        new PageCursor(
            PageType.NEXT_PAGE,
            SortOrder.STREET_AND_ARRIVAL_TIME,
            instant("08:20"),
            null,
            Duration.ofHours(1),
            direct,
            null);

    Page page =
        Page.of(new Page(List.of(gamble, direct), cut), List.of(safer, gamble, direct), 2, true);

    assertThat(page.onward().earliestDepartureTime(), is(instant("08:05")));
    assertThat(page.onward().latestDepartureTime(), is(instant("09:20")));
    assertThat(page.onward().itineraryPageCut(), is(gamble));
  }

  @Test
  void pagingBackwardsTheFirstOfOtpsMovesToThePreviousPage() {
    Itinerary early = itinerary("3 A 07:30 Z 08:15");
    Page back = new Page(List.of(early, gamble), cursor(PageType.PREVIOUS_PAGE, "06:25"));

    Page page = Page.of(back, List.of(safer, early, gamble), 2, false);

    assertThat(page.itineraries(), contains(safer, gamble));
    assertThat(page.onward().earliestDepartureTime(), is(instant("07:25")));
    assertThat(page.onward().latestDepartureTime(), is(instant("07:31")));
    assertThat(page.onward().itineraryPageCut(), is(gamble));
  }

  @Test
  void anItineraryThatRanksBetterIsNotDisplaced() {
    assertThat(
        Page.of(stock, List.of(direct, safer, gamble), 2, true),
        is(new Page(List.of(direct, gamble), next)));
  }

  @Test
  void onlyTheFirstPageMayShowNoneOfOtps() {
    Page single = new Page(List.of(gamble), next);
    Page first = Page.of(single, List.of(safer, gamble), 1, true);

    assertThat(first.itineraries(), contains(safer));
    assertThat(first.onward().earliestDepartureTime(), is(instant("08:00")));
    assertThat(first.onward().itineraryPageCut(), nullValue());
    assertThat(Page.of(single, List.of(safer, gamble), 1, false), is(single));
  }

  @Test
  void whatTheNextPageCanShowIsLeftToIt() {
    Itinerary later = itinerary("1 A 09:00 X 09:10", "2 X 09:20 Z 09:25");

    assertThat(Page.of(stock, List.of(gamble, direct, later), 5, true), is(stock));
  }

  private static PageCursor cursor(PageType type, String from) {
    return new PageCursor(
        type,
        SortOrder.STREET_AND_ARRIVAL_TIME,
        instant(from),
        null,
        Duration.ofHours(1),
        null,
        null);
  }
}
