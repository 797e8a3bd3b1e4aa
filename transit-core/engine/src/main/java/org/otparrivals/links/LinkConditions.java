package org.otparrivals.links;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.observation.StopVisit;
import org.otparrivals.timetable.Link;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/** What every link is like as a rule and right now, learned from stop visits as they happen. */
public final class LinkConditions {
  /** Slower than this is a vehicle that left service, not a link time. */
  private static final int LONGEST_LINK_SECONDS = 3 * 3600;

  private static final int PLANNED_WAIT_SECONDS = 60;

  /** Hears of a link driven, with the service date and the time of it at which it was entered. */
  public interface TraversalListener {
    void driven(Link link, LocalDate serviceDate, double secondsOfDay, Traversal traversal);
  }

  private final Timetable timetable;
  private final DayTypes dayTypes;
  private final DelayHabits habits;
  private final CityPace city = new CityPace();
  private final Map<Link, LinkRecord> records = new LinkedHashMap<>();
  private final IdentityHashMap<Pattern, LinkRecord[]> byPattern = new IdentityHashMap<>();
  private final Map<LocalDate, Long> dayStarts = new HashMap<>();

  private final List<TraversalListener> listeners = new ArrayList<>();
  private volatile UsualTimeRules rules = UsualTimeRules.DEFAULT;

  public LinkConditions(Timetable timetable, DayTypes dayTypes) {
    this.timetable = timetable;
    this.dayTypes = dayTypes;
    habits = new DelayHabits(timetable);
    for (Pattern pattern : timetable.listPatterns()) {
      LinkRecord[] along = new LinkRecord[pattern.stopCount()];
      Arrays.setAll(
          along,
          stop ->
              recordOf(
                  stop == 0
                      ? new Link("", pattern.stops().getFirst().id())
                      : pattern.linkTo(stop)));
      byPattern.put(pattern, along);
    }
  }

  public DayTypes dayTypes() {
    return dayTypes;
  }

  /** Changes how the averages are read, between two cycles. What was learned stays. */
  public void use(UsualTimeRules newRules) {
    rules = newRules;
  }

  public UsualDay usualDay(DayType type) {
    return new UsualDay(type, rules.dayFactors());
  }

  /** The chance that an early vehicle waits at a stop for its scheduled departure. */
  public double waitingShare(LinkRecord link, TripRun run, int stop) {
    if (run.scheduledDwellSeconds(stop) >= PLANNED_WAIT_SECONDS) {
      return link.waitingShare(1);
    }
    if (run.trip().times().timepoints()[stop]) {
      return link.waitingShare(LinkRecord.WAITING_PRIOR);
    }
    // Learning removes waits from the link times at every stop, so prediction must add them back at
    // every stop. One long dwell looks like a wait, so where none is planned, several vehicles must
    // have waited.
    double seen = link.waitingShare(0);
    return seen > 0.5 && !rules.waitsOnlyWherePlanned() ? seen : 0;
  }

  public DelayHabits habits() {
    return habits;
  }

  public CityPace city() {
    return city;
  }

  /** The record of the link to each stop; the first is a placeholder that never learns. */
  public LinkRecord[] along(Pattern pattern) {
    return Objects.requireNonNull(byPattern.get(pattern), "a pattern of another timetable");
  }

  public Collection<LinkRecord> listRecords() {
    return Collections.unmodifiableCollection(records.values());
  }

  public void onTraversal(TraversalListener listener) {
    listeners.add(listener);
  }

  public void learn(StopVisit visit) {
    StopVisit.Approach approach = visit.approach();
    LocalDate date = visit.journey().serviceDate();
    UsualDay day = usualDay(dayTypes.of(date));
    long dayStart = dayStarts.computeIfAbsent(date, timetable::dayStart);
    Traversal traversal = null;
    if (approach != null
        && visit.left() >= approach.departure()
        && visit.runSeconds() < LONGEST_LINK_SECONDS) {
      Link link = new Link(approach.stopId(), visit.stopId());
      double secondsOfDay = approach.departure() - dayStart;
      traversal = recordOf(link).learn(visit, approach, day, secondsOfDay);
      for (TraversalListener listener : listeners) {
        listener.driven(link, date, secondsOfDay, traversal);
      }
    }
    habits.learn(visit, day.dayClass(), dayStart, traversal);
  }

  private LinkRecord recordOf(Link link) {
    return records.computeIfAbsent(link, _ -> new LinkRecord(link, records.size(), city));
  }
}
