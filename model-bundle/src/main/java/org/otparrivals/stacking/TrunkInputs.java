package org.otparrivals.stacking;

import java.util.List;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.Opinions;
import org.otparrivals.prediction.Moment;
import org.otparrivals.prediction.Outlook;

/** What the stacking trunk reads of one trip, as named columns for another network. */
public final class TrunkInputs {
  /** In the order of {@link StackingInputs#write}. */
  public static final List<String> STOP_COLUMNS =
      names(
          """
          carry last_vehicle kalman
          excess_quick excess_middle excess_slow excess_tamed excess_evidence dwell_share
          spread_independent spread_share shifted_seconds waits timepoints earliness
          earliness_at_timepoint
          log_ahead ahead overdue scale stops_ahead meters_ahead is_next is_last is_timepoint
          waiting_share dwell stop_share
          delay to_timetable route_delay to_usual_delay to_usual_delay_carried trip_surplus
          trip_surplus_gain carried_surprise trip_days last_surprise
          """);

  /** In the order of {@link TripFeatures#write}. */
  public static final List<String> TRIP_COLUMNS =
      names(
          """
          started at_stop off_shape_unknown off_shape placed_age position_age delay_soft delay
          link_progress meters_to_stop link_usual standing speed_unknown speed_10 speed_50
          speed_170 usual_speed trip_share stops_behind
          entry_unknown link_excess pace_150 pace_600 pace_3600 delay_since_stop driver_pace
          driver_surplus driver_start_surplus
          headway headway_before scheduled_headway headway_any_route
          to_start to_start_near has_handover handover_ended handover_slack handover_ahead
          handover_delay handover_age
          city_pace usual_pace usual_pace_trend
          """);

  private static final int MEMBERS = StackingNetwork.SIMPLE_MEMBERS.size();

  /** What all trips of one moment share. */
  public static final class Shared {
    private final RecentExcess.Table recent;
    private final MemberErrors errors;

    public Shared(Moment moment, MemberErrors errors) {
      recent = new RecentExcess.Table(moment);
      this.errors = errors;
    }
  }

  private final StackingInputs inputs;
  private final float[] row = new float[StackingInputs.width(MEMBERS)];

  public TrunkInputs(Opinions opinions, Shared shared) {
    inputs =
        new StackingInputs(opinions, StackingNetwork.SIMPLE_MEMBERS, shared.errors, shared.recent);
  }

  /** The time from which an answer for an event counts: that of {@code average}. */
  public static double base(Outlook trip, int event) {
    return StackingInputs.base(trip, event);
  }

  /** The unit of an answer: a typical error at that stop, in seconds. */
  public static double scale(Outlook trip, int stop) {
    return StackingInputs.scale(trip, stop);
  }

  /** Ask for stops in their order. */
  public void writeStop(int stop, float[] table, int at) {
    inputs.write(stop, row, 0);
    System.arraycopy(row, 0, table, at, MEMBERS);
    System.arraycopy(
        row,
        StackingInputs.PER_MEMBER * MEMBERS,
        table,
        at + MEMBERS,
        STOP_COLUMNS.size() - MEMBERS);
  }

  /** Ask after a stop. */
  public void writeTrip(float[] table, int at) {
    System.arraycopy(row, row.length - TripFeatures.COUNT, table, at, TripFeatures.COUNT);
  }

  /** Splits a list of names at its white space. */
  public static List<String> names(String text) {
    return List.of(text.strip().split("\\s+"));
  }
}
