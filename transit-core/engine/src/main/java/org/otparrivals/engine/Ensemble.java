package org.otparrivals.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.blend.Opinions;
import org.otparrivals.prediction.AgencyPredictor;
import org.otparrivals.prediction.AveragePredictor;
import org.otparrivals.prediction.CarryPredictor;
import org.otparrivals.prediction.KalmanPredictor;
import org.otparrivals.prediction.LastVehiclePredictor;
import org.otparrivals.prediction.Outlook;
import org.otparrivals.prediction.Prediction;
import org.otparrivals.prediction.Predictor;

/**
 * Asks every predictor. The simple ones always answer. A trained one that fails or is too slow is
 * left out of the cycle, the slowest first, and no work is ever queued behind it.
 */
final class Ensemble {
  private static final List<Predictor> SIMPLE =
      List.of(
          new CarryPredictor(),
          new LastVehiclePredictor(),
          new AveragePredictor(),
          new KalmanPredictor(),
          new AgencyPredictor());

  private static final System.Logger LOG = System.getLogger(Ensemble.class.getName());

  /** A broken service file can make a loader fail for ever. */
  private static final int MOST_PROVIDERS = 100;

  private final List<Predictor> members;
  private final List<String> names;
  private final Map<String, Health> health = new LinkedHashMap<>();
  private final List<TimeLimit> limits;

  Ensemble(List<Predictor> trained) {
    members = Stream.of(SIMPLE, loadOutside(trained), trained).flatMap(List::stream).toList();
    names = members.stream().map(Predictor::name).toList();
    names.forEach(name -> health.put(name, new Health()));
    limits =
        IntStream.range(0, names.size())
            .mapToObj(member -> new TimeLimit(names.get(member), healthOf(member)))
            .toList();
  }

  List<String> names() {
    return names;
  }

  /** Those that are not simple: from a bundle or from another jar. */
  List<String> listFurtherNames() {
    return names.subList(SIMPLE.size(), names.size());
  }

  Map<String, Health> health() {
    return Collections.unmodifiableMap(health);
  }

  /** Without a budget every member is waited for. */
  List<Opinions> ask(List<Outlook> trips, @Nullable Duration budget) {
    List<Opinions> opinions =
        trips.stream()
            .map(trip -> new Opinions(trip, names, new Prediction[names.size()]))
            .toList();
    if (trips.isEmpty()) {
      return opinions;
    }
    for (int member = 0; member < SIMPLE.size(); member++) {
      enter(opinions, member, consult(member, trips));
    }
    long deadline = System.nanoTime() + (budget == null ? 0 : budget.toNanos());
    List<Integer> cheapestFirst =
        IntStream.range(SIMPLE.size(), members.size())
            .mapToObj(member -> Map.entry(member, healthOf(member).read().lastSeconds()))
            .sorted(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .toList();
    for (int member : cheapestFirst) {
      enter(
          opinions,
          member,
          budget == null ? consult(member, trips) : consultBy(deadline, member, trips));
    }
    return opinions;
  }

  /** The predictors of other jars. They are trusted no further than a trained one. */
  private static List<Predictor> loadOutside(List<Predictor> trained) {
    Set<String> taken =
        Stream.concat(SIMPLE.stream(), trained.stream())
            .map(Predictor::name)
            .collect(Collectors.toCollection(HashSet::new));
    List<Predictor> found = new ArrayList<>();
    Iterator<Predictor> providers =
        ServiceLoader.load(Predictor.class, Predictor.class.getClassLoader()).iterator();
    for (int tries = 0; tries < MOST_PROVIDERS; tries++) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        Predictor predictor = providers.next();
        if (!taken.add(predictor.name())) {
          throw new ServiceConfigurationError(
              predictor.getClass().getName()
                  + " has the name of another predictor: "
                  + predictor.name());
        }
        found.add(predictor);
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        LOG.log(System.Logger.Level.ERROR, "A predictor is left out: " + e);
      }
    }
    return found;
  }

  private static void enter(
      List<Opinions> opinions, int member, List<@Nullable Prediction> answers) {
    for (int trip = 0; trip < answers.size(); trip++) {
      opinions.get(trip).predictions()[member] = answers.get(trip);
    }
  }

  private List<@Nullable Prediction> consultBy(long deadline, int member, List<Outlook> trips) {
    long start = System.nanoTime();
    Optional<List<@Nullable Prediction>> answers =
        limits
            .get(member)
            .run(deadline, limit -> predict(member, trips.stream().map(limit).toList()));
    answers.ifPresent(_ -> healthOf(member).ran(trips.size(), (System.nanoTime() - start) / 1e9));
    return answers.orElseGet(ArrayList::new);
  }

  private List<@Nullable Prediction> consult(int member, List<Outlook> trips) {
    long start = System.nanoTime();
    try {
      List<@Nullable Prediction> answers = predict(member, trips);
      healthOf(member).ran(trips.size(), (System.nanoTime() - start) / 1e9);
      return answers;
    } catch (RuntimeException | LinkageError e) {
      healthOf(member).failed(e);
      return new ArrayList<>();
    }
  }

  private List<@Nullable Prediction> predict(int member, List<Outlook> trips) {
    List<@Nullable Prediction> answers = members.get(member).predict(trips);
    if (answers.size() != trips.size()) {
      throw new IllegalStateException(answers.size() + " answers for " + trips.size() + " trips");
    }
    return answers;
  }

  private Health healthOf(int member) {
    return Objects.requireNonNull(health.get(names.get(member)));
  }
}
