package org.otparrivals.blend;

import java.util.ArrayList;
import java.util.List;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.OpenTrips;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/**
 * The blend that needs no training: the usual time plus a weighted sum of {@link Term}s, with the
 * weights learned by horizon from how its own forecasts turn out. They need not add up to one, so a
 * member that misleads ends with none. Internal.
 */
public final class OnlineBlend implements Blend {
  public static final String NAME = "online";

  private static final double HALF_LIFE_SECONDS = 3 * 86_400;

  // A sample is enough to learn a few dozen weights, and bounds the memory that it takes.
  private static final int MOST_NOTED_TRIPS = 300;
  private static final int MOST_NOTED_STOPS = 20;
  private static final int MOST_NOTES_OF_A_TRIP = 24;

  /** The terms of one event, kept until it has happened. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Example(int event, float[] terms, double base, double scale) {}

  private record Note(long time, HorizonWeights weights, List<Example> examples) {}

  private final List<String> furtherMembers;
  private final HorizonWeights underWay;
  private final HorizonWeights waiting;
  private final HorizonWeights rareUnderWay;
  private final HorizonWeights rareWaiting;
  private final OpenTrips<Note> open = new OpenTrips<>(MOST_NOTES_OF_A_TRIP);
  private long refittedAt;
  private boolean hasNews;

  /** {@code furtherMembers} are those to weigh beside the simple predictors. */
  public OnlineBlend(List<String> furtherMembers) {
    this.furtherMembers = List.copyOf(furtherMembers);
    underWay = new HorizonWeights(true, furtherMembers.size());
    waiting = new HorizonWeights(false, furtherMembers.size());
    rareUnderWay = new HorizonWeights(true, furtherMembers.size());
    rareWaiting = new HorizonWeights(false, furtherMembers.size());
    refit(1);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<QuantileTable> blend(List<Opinions> trips, MemberErrors errors) {
    QuantileTable[] tables = new QuantileTable[trips.size()];
    Batches.forEach(
        tables.length,
        i -> tables[i] = PriorSpread.around(trips.get(i).trip(), predict(trips.get(i), errors)));
    return List.of(tables);
  }

  /** Notes the terms of a round's trips, to learn from once their stops are visited. */
  public void note(List<Opinions> trips, MemberErrors errors) {
    for (int i = 0; i < trips.size(); i += Math.ceilDiv(trips.size(), MOST_NOTED_TRIPS)) {
      Outlook trip = trips.get(i).trip();
      TripTerms terms = new TripTerms(trips.get(i), furtherMembers, errors);
      int stride = Math.max(1, Math.ceilDiv(trip.stopCount() - trip.nextStop(), MOST_NOTED_STOPS));
      List<Example> examples = new ArrayList<>();
      for (int event = trip.firstEvent(); event < 2 * trip.stopCount(); event++) {
        if ((Events.stopOf(event) - trip.nextStop()) % stride == 0) {
          examples.add(new Example(event, terms.of(event).clone(), terms.base(), terms.scale()));
        }
      }
      open.add(trip, new Note(trip.now(), weightsFor(trip), examples));
    }
  }

  /** Learns from the stops that were visited since the last call. */
  public void learn(long now, Tracker tracker) {
    open.settle(
        now,
        tracker,
        new OpenTrips.Listener<>() {
          @Override
          public void passed(List<Note> notes, TripState state, int stop) {
            notes.forEach(note -> learn(note, state, stop));
          }
        });
    if (hasNews) {
      long elapsed = refittedAt == 0 ? 0 : Math.max(0, now - refittedAt);
      refit(Math.pow(0.5, elapsed / HALF_LIFE_SECONDS));
      refittedAt = now;
      hasNews = false;
    }
  }

  private void learn(Note note, TripState state, int stop) {
    int event = OpenTrips.scoredEvent(state, stop);
    double actual = state.reachedAt(stop);
    for (Example example : note.examples()) {
      if (example.event() == event && actual > note.time()) {
        double outcome = (actual - example.base()) / example.scale();
        note.weights().add(example.terms(), example.base() - note.time(), outcome);
        hasNews = true;
      }
    }
  }

  private void refit(double kept) {
    underWay.refit(kept);
    waiting.refit(kept);
    rareUnderWay.refitAfter(underWay, kept);
    rareWaiting.refitAfter(waiting, kept);
  }

  private HorizonWeights weightsFor(Outlook trip) {
    if (trip.dayType().isRare()) {
      return trip.state().hasStarted() ? rareUnderWay : rareWaiting;
    }
    return trip.state().hasStarted() ? underWay : waiting;
  }

  private Prediction predict(Opinions opinions, MemberErrors errors) {
    Outlook trip = opinions.trip();
    HorizonWeights weights = weightsFor(trip);
    TripTerms terms = new TripTerms(opinions, furtherMembers, errors);
    Prediction times = new Prediction(trip);
    for (int event = trip.firstEvent(); event < 2 * trip.stopCount(); event++) {
      float[] values = terms.of(event);
      double time =
          terms.base() + terms.scale() * weights.predict(values, terms.base() - trip.now());
      int stop = Events.stopOf(event);
      boolean waits =
          stop == 0
              || (!Events.isArrival(event)
                  && stop < trip.stopCount() - 1
                  && trip.waitingShare(stop) > 0.5);
      times.setTime(
          event, waits ? Math.max(time, (double) Events.scheduled(trip.run(), event)) : time);
    }
    return times;
  }
}
