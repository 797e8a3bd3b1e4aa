package org.otparrivals.profile;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.otparrivals.calendar.DayKinds;
import org.otparrivals.day.DayType;
import org.otparrivals.embedding.DayVectors;
import org.otparrivals.links.DayClass;
import org.otparrivals.links.DayFactors;
import org.otparrivals.timetable.Link;

/**
 * Brings the day's vector into the usual times: a link's profile for that vector over its profile
 * for a normal day. A link without a profile changes as the city does.
 */
public final class ProfileFactors implements DayFactors {
  private final DayFeatures features;
  private final LinkProfiles profiles;
  private final Set<String> seenKinds;
  private final Map<DayClass, double[]> normalDays = new EnumMap<>(DayClass.class);
  private final Map<Link, float[]> weights = new ConcurrentHashMap<>();

  public ProfileFactors(DayVectors vectors, LinkProfiles profiles) {
    features = new DayFeatures(vectors);
    profiles.requireFittedTo(features);
    this.profiles = profiles;
    seenKinds =
        vectors.listSeen().stream().map(day -> family(day.kind())).collect(Collectors.toSet());
    Arrays.stream(DayOfWeek.values())
        .map(DayType::normal)
        .collect(Collectors.groupingBy(DayClass::of))
        .forEach((dayClass, days) -> normalDays.put(dayClass, meanFeatures(days)));
  }

  @Override
  public boolean knows(DayType day) {
    return day.isRare() && seenKinds.contains(family(day.kind()));
  }

  @Override
  public double of(Link link, DayType day, DayClass normal, double secondsOfDay) {
    float[] own = weights.computeIfAbsent(link, this::lookUpWeights);
    double[] rare = features.of(day);
    return profiles.factor(rare, secondsOfDay, own)
        / profiles.factor(normalDays.getOrDefault(normal, rare), secondsOfDay, own);
  }

  private float[] lookUpWeights(Link link) {
    LinkProfiles.Profile profile = profiles.links().get(link.toString());
    return profile == null ? new float[profiles.city().length] : profile.weights();
  }

  private double[] meanFeatures(List<DayType> days) {
    double[] mean = new double[features.count()];
    Arrays.setAll(
        mean, i -> days.stream().mapToDouble(day -> features.of(day)[i]).average().orElseThrow());
    return mean;
  }

  /** A bridge day's vector includes that of a vacation. */
  private static String family(String kind) {
    return kind.equals(DayKinds.BRIDGE) ? DayKinds.VACATION : kind;
  }
}
