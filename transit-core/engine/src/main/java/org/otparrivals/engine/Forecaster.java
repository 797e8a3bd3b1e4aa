package org.otparrivals.engine;

import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.AgencyPull;
import org.otparrivals.blend.Blend;
import org.otparrivals.blend.Calibration;
import org.otparrivals.blend.MemberErrors;
import org.otparrivals.blend.OnlineBlend;
import org.otparrivals.blend.Opinions;
import org.otparrivals.blend.ShiftedLinks;
import org.otparrivals.blend.SingleMemberBlend;
import org.otparrivals.blend.WeightedBlend;
import org.otparrivals.day.DayType;
import org.otparrivals.forecast.Events;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.Batches;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.tracking.AgencyView;
import org.otparrivals.tracking.Tracker;
import org.otparrivals.tracking.TripState;

/** Turns the members' predictions into calibrated forecasts, and learns from how those turn out. */
final class Forecaster {
  private static final BitSet NONE_SKIPPED = new BitSet();

  /** A blend that has learned already reacts to the day, so much of its recent bias is noise. */
  private static final double LEARNED_MEDIAN_SHARE = 0.5;

  private final Blend blend;

  /** The blend itself, or the partner of a trained one. */
  private final @Nullable OnlineBlend online;

  private final boolean trained;
  private final boolean alone;
  private final double quantile;
  private final transient Health health = new Health();
  private final transient TimeLimit limit = new TimeLimit("blend", health);
  private final AgencyPull agencyPull = new AgencyPull();
  private final Calibration calibration;
  private final Calibration fallbackCalibration = new Calibration(1);

  Forecaster(EngineSettings settings, Models models, List<String> furtherMembers) {
    String blendName = settings.blend();
    quantile = settings.quantile();
    Blend stacking = models.stacking();
    trained = stacking != null && EngineSettings.isTrainedBlend(blendName);
    blend =
        switch (blendName) {
          case EngineSettings.STACKING, EngineSettings.FORECASTER ->
              stacking == null ? new OnlineBlend(furtherMembers) : stacking;
          case OnlineBlend.NAME -> new OnlineBlend(furtherMembers);
          case "ewma" -> WeightedBlend.EWMA;
          case "mean" -> WeightedBlend.MEAN;
          default -> new SingleMemberBlend(blendName);
        };
    online =
        blend instanceof OnlineBlend itself
            ? itself
            : trained ? new OnlineBlend(furtherMembers) : null;
    alone = blend instanceof SingleMemberBlend && !trained;
    calibration =
        new Calibration(alone ? 0 : blend instanceof WeightedBlend ? 1 : LEARNED_MEDIAN_SHARE);
  }

  String blendName() {
    return blend.name();
  }

  boolean usesOnline(DayType day) {
    return trained ? blend.onlineShare(day) > 0 : online != null;
  }

  Health health() {
    return health;
  }

  /** The part of the models' budget to keep for the blend, which matters more than any member. */
  Duration reserve(Duration budget) {
    long neededNanos = Math.round(2e9 * health.read().lastSeconds());
    return trained
        ? Duration.ofNanos(Math.clamp(neededNanos, budget.toNanos() / 4, budget.toNanos()))
        : Duration.ZERO;
  }

  /** A trained blend that takes longer than its budget gives way to the fallback. */
  List<Issued> issue(List<Opinions> trips, MemberErrors errors, @Nullable Duration budget) {
    List<Opinions> heeded = trips.stream().map(Announcements::withoutDisproved).toList();
    List<QuantileTable> tables =
        trips.isEmpty() ? List.of() : withOnline(tryBlend(heeded, errors, budget), heeded, errors);
    Issued[] issued = new Issued[trips.size()];
    Batches.forEach(
        issued.length,
        i -> {
          Opinions opinions = trips.get(i);
          if (tables.isEmpty() || !tables.get(i).isFinite()) {
            QuantileTable table =
                WeightedBlend.EWMA.blend(List.of(heeded.get(i)), errors).getFirst();
            issued[i] = finish(opinions, WeightedBlend.EWMA.name(), table, table);
          } else {
            QuantileTable table =
                alone ? tables.get(i) : ShiftedLinks.apply(tables.get(i), opinions.trip());
            issued[i] =
                finish(
                    opinions,
                    blend.name(),
                    table,
                    trained ? agencyPull.apply(table, heeded.get(i)) : table);
          }
        });
    if (!tables.isEmpty() && !tables.stream().allMatch(QuantileTable::isFinite)) {
      health.failed(new ArithmeticException("the blend gave times that are not numbers"));
    }
    return List.of(issued);
  }

  void learn(Outcome outcome) {
    Issued issued = outcome.issued();
    boolean started = issued.forecast().hasStarted();
    calibrationOf(issued.blend())
        .learn(issued.raw(), outcome.event(), started, outcome.secondsAhead());
    Prediction agency = issued.opinions().find(AgencyPredictor.NAME);
    if (trained && agency != null) {
      double said = agency.time(outcome.event()) - issued.forecast().issuedAt();
      agencyPull.learn(issued.blended(), outcome.event(), started, said, outcome.secondsAhead());
    }
  }

  /** Shows a blend that learns as it runs the forecasts of a scoring round. */
  void note(List<Issued> round, MemberErrors errors) {
    if (online != null) {
      online.note(
          round.stream().map(Issued::opinions).map(Announcements::withoutDisproved).toList(),
          errors);
    }
  }

  void refresh(long now, Tracker tracker) {
    if (online != null) {
      online.learn(now, tracker);
    }
    calibration.refresh(now);
    fallbackCalibration.refresh(now);
  }

  private List<QuantileTable> withOnline(
      List<QuantileTable> tables, List<Opinions> trips, MemberErrors errors) {
    if (!trained || online == null || tables.isEmpty()) {
      return tables;
    }
    QuantileTable[] mixed = tables.toArray(QuantileTable[]::new);
    Batches.forEach(
        mixed.length,
        i -> {
          double share = blend.onlineShare(trips.get(i).trip().dayType());
          if (share > 0) {
            QuantileTable other = online.blend(List.of(trips.get(i)), errors).getFirst();
            mixed[i] = mixed[i].movedTowards(other, share);
          }
        });
    return List.of(mixed);
  }

  private List<QuantileTable> tryBlend(
      List<Opinions> trips, MemberErrors errors, @Nullable Duration budget) {
    long start = System.nanoTime();
    try {
      Optional<List<QuantileTable>> tables =
          trained && budget != null
              ? limit.run(
                  start + budget.toNanos(),
                  until ->
                      blend.blend(
                          trips.stream()
                              .map(
                                  each ->
                                      new Opinions(
                                          until.apply(each.trip()),
                                          each.members(),
                                          each.predictions()))
                              .toList(),
                          errors))
              : Optional.of(blend.blend(trips, errors));
      if (tables.isPresent() && tables.get().size() != trips.size()) {
        throw new IllegalStateException(
            tables.get().size() + " answers for " + trips.size() + " trips");
      }
      tables.ifPresent(_ -> health.ran(trips.size(), (System.nanoTime() - start) / 1e9));
      return tables.orElse(List.of());
    } catch (RuntimeException | LinkageError e) {
      health.failed(e);
      return List.of();
    }
  }

  private Calibration calibrationOf(String blendName) {
    return blendName.equals(blend.name()) ? calibration : fallbackCalibration;
  }

  private Issued finish(
      Opinions opinions, String blendName, QuantileTable blended, QuantileTable raw) {
    Outlook trip = opinions.trip();
    TripState state = trip.state();
    float[] past = new float[raw.firstEvent()];
    for (int event = 0; event < past.length; event++) {
      int stop = Events.stopOf(event);
      past[event] =
          (float)
              ((Events.isArrival(event) ? state.reachedAt(stop) : state.leftAt(stop)) - trip.now());
    }
    var vehicle =
        Double.isNaN(state.placedAt())
            ? null
            : new TripForecast.Vehicle(
                state.vehicleId(),
                Math.round(state.placedAt()),
                state.meters(),
                trip.delaySeconds());
    BitSet skipped =
        trip.moment()
            .tracker()
            .findStandingView(trip.run(), trip.now())
            .map(AgencyView::skipped)
            .orElse(NONE_SKIPPED);
    QuantileTable ahead = calibrationOf(blendName).apply(raw, state.hasStarted());
    return new Issued(
        opinions,
        blendName,
        blended,
        raw,
        new TripForecast(
            trip.run(),
            trip.now(),
            vehicle,
            past,
            ahead,
            skipped,
            vehicle == null ? 0 : vehicle.placedAt(),
            quantile,
            null));
  }
}
