package org.otparrivals.profile;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.otparrivals.day.DayType;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.LinkSeries;
import org.otparrivals.hours.Medians;

/** Fits the link model (the thesis's 3.3) on recent normal days and the last year's rare ones. */
public final class ProfileLearner {
  public static final int DEFAULT_NORMAL_DAYS = 21;
  public static final int DEFAULT_RARE_DAYS = 365;

  /**
   * A rare day counts for less: it may be old, and all its hours share whatever else happened on
   * it.
   */
  private static final double RARE_DAY_WEIGHT = 0.5;

  /** Of one vehicle's time, as a share of the link's level. */
  private static final double LEAST_NOISE = 0.08;

  private static final double OUTLIER_DEVIATIONS = 1.25;

  /** No link, however broken its data, moves the city's profile by more than this excess. */
  private static final double CITY_REACH = 2;

  private record Cell(double[] day, int hour, double excess, double weight) {
    double residual(float[] weights) {
      return excess - ProfileFit.apply(weights, day, hour);
    }
  }

  private final DayFeatures features;
  private final List<DayType> days;
  private final double[] dayWeights;

  /**
   * @param dates the rows of the links' matrices
   * @param normalDays how many of the latest normal days count (the thesis's N freq)
   * @param rareDays how many days back rare days count (N rare)
   */
  public ProfileLearner(
      DayVectors vectors, List<LocalDate> dates, DayTypes calendar, int normalDays, int rareDays) {
    features = new DayFeatures(vectors);
    days = dates.stream().map(calendar::of).toList();
    dayWeights = new double[dates.size()];
    int normalLeft = normalDays;
    for (int day = dates.size() - 1; day >= 0; day--) {
      if (!days.get(day).isRare()) {
        dayWeights[day] = normalLeft-- > 0 ? 1 : 0;
      } else if (!dates.get(day).isBefore(dates.getLast().minusDays(rareDays))) {
        dayWeights[day] = RARE_DAY_WEIGHT;
      }
    }
  }

  /** Leaves out the links that saw no vehicle on any day that counts. */
  public LinkProfiles learn(List<LinkSeries> links) {
    ProfileFit cityFit = new ProfileFit(features, ProfileFit.Prior.CITY);
    for (LinkSeries link : links) {
      for (Cell cell : listCells(link)) {
        double trust = cell.weight() / (LEAST_NOISE * LEAST_NOISE);
        cityFit.add(cell.day(), cell.hour(), Math.min(cell.excess(), CITY_REACH), trust);
      }
    }
    float[] city = cityFit.solve();
    Map<String, LinkProfiles.Profile> profiles = new ConcurrentHashMap<>();
    links.parallelStream()
        .forEach(link -> fit(link, city).ifPresent(profile -> profiles.put(link.link(), profile)));
    return new LinkProfiles(city, new TreeMap<>(profiles));
  }

  /** A first fit estimates the link's noise and finds the outliers. A second fit uses both. */
  private Optional<LinkProfiles.Profile> fit(LinkSeries link, float[] city) {
    List<Cell> cells =
        listCells(link).stream()
            .map(cell -> new Cell(cell.day(), cell.hour(), cell.residual(city), cell.weight()))
            .toList();
    if (cells.isEmpty()) {
      return Optional.empty();
    }
    float[] first = solve(cells, _ -> 1 / (LEAST_NOISE * LEAST_NOISE));
    double typical =
        Medians.of(
            cells.stream()
                .mapToDouble(cell -> Math.abs(cell.residual(first)) * Math.sqrt(cell.weight())));
    double noise = Math.max(LEAST_NOISE, Medians.TO_DEVIATION * typical);
    double reach = OUTLIER_DEVIATIONS * noise;
    float[] weights =
        solve(cells, cell -> Math.min(1, reach / Math.abs(cell.residual(first))) / (noise * noise));
    return Optional.of(new LinkProfiles.Profile(link.latestLevelSeconds(), weights));
  }

  private float[] solve(List<Cell> cells, ToDoubleFunction<Cell> trust) {
    ProfileFit fit = new ProfileFit(features, ProfileFit.Prior.LINK);
    for (Cell cell : cells) {
      fit.add(cell.day(), cell.hour(), cell.excess(), cell.weight() * trust.applyAsDouble(cell));
    }
    return fit.solve();
  }

  private List<Cell> listCells(LinkSeries link) {
    List<Cell> cells = new ArrayList<>();
    for (int day = 0; day < days.size(); day++) {
      for (int hour = 0; hour < LinkHours.HOURS && dayWeights[day] > 0; hour++) {
        double weight = dayWeights[day] * link.matrix().weight(day, hour);
        if (weight > 0) {
          cells.add(new Cell(features.of(days.get(day)), hour, link.excess(day, hour), weight));
        }
      }
    }
    return cells;
  }
}
