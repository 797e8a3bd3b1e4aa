package org.otparrivals.forecaster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.DayOfWeek;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.otparrivals.day.DayType;

class ExperienceTest {
  private static final DayType VACATION = new DayType(DayOfWeek.MONDAY, "vacation", "Summer");
  private static final DayType HOLIDAY = new DayType(DayOfWeek.MONDAY, DayType.HOLIDAY, "Easter");

  private static Experience afterVacationDays(int days) {
    return Experience.fromScores(
        Experience.of(100_000, Collections.nCopies(days, VACATION)).toScores());
  }

  @Test
  void theNetworkTakesOverRareDaysAsItIsTrainedOnTheirLike() {
    assertThat(afterVacationDays(0).onlineShare(VACATION), is(1.0));
    assertThat(afterVacationDays(10).onlineShare(VACATION), is(0.5));
    assertThat(afterVacationDays(40).onlineShare(VACATION), is(0.0));
  }

  @Test
  void vacationsTeachNothingOfHolidaysAndNormalDaysNeedNeither() {
    assertThat(afterVacationDays(40).onlineShare(HOLIDAY), is(1.0));
    assertThat(afterVacationDays(0).onlineShare(DayType.normal(DayOfWeek.MONDAY)), is(0.0));
  }
}
