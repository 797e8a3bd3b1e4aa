package org.otparrivals.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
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
 * Asks every predictor. The simple ones always answer; a trained one that fails or is too slow only
 * goes missing, the costliest first, and no work is ever queued behind it.
 */
final class Panel {
  private static final List<Predictor> SIMPLE =
      List.of(
          new CarryPredictor(),
          new LastVehiclePredictor(),
          new AveragePredictor(),
          new KalmanPredictor(),
          new AgencyPredictor());

  private final List<Predictor> members;
  private final List<String> names;
  private final Map<String, Health> health = new LinkedHashMap<>();
  private final Set<String> busy = ConcurrentHashMap.newKeySet();
  private final @Nullable Duration budget;

  Panel(List<Predictor> trained, @Nullable Duration budget) {
    this.budget = budget;
    members = Stream.concat(SIMPLE.stream(), trained.stream()).toList();
    names = members.stream().map(Predictor::name).toList();
    names.forEach(name -> health.put(name, new Health()));
  }

  List<String> names() {
    return names;
  }

  Map<String, Health> health() {
    return Collections.unmodifiableMap(health);
  }

  List<Opinions> ask(List<Outlook> trips) {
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

  private static void enter(
      List<Opinions> opinions, int member, List<@Nullable Prediction> answers) {
    for (int trip = 0; trip < answers.size(); trip++) {
      opinions.get(trip).predictions()[member] = answers.get(trip);
    }
  }

  private List<@Nullable Prediction> consultBy(long deadline, int member, List<Outlook> trips) {
    long leftNanos = deadline - System.nanoTime();
    String name = names.get(member);
    if (healthOf(member).read().lastSeconds() * 1e9 < leftNanos && busy.add(name)) {
      CompletableFuture<List<@Nullable Prediction>> answer = new CompletableFuture<>();
      Thread.ofPlatform()
          .daemon()
          .name("arrivals-" + name)
          .start(
              () -> {
                try {
                  List<@Nullable Prediction> answers = consult(member, trips);
                  busy.remove(name);
                  answer.complete(answers);
                } catch (Error e) {
                  busy.remove(name);
                  answer.completeExceptionally(e);
                }
              });
      try {
        return answer.get(leftNanos, TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException e) {
        healthOf(member).failed(e);
        return new ArrayList<>();
      } catch (TimeoutException e) {
        // It stays busy, and is left out, until it returns.
      }
    }
    healthOf(member).shed();
    return new ArrayList<>();
  }

  private List<@Nullable Prediction> consult(int member, List<Outlook> trips) {
    long start = System.nanoTime();
    try {
      List<@Nullable Prediction> answers = members.get(member).predict(trips);
      if (answers.size() != trips.size()) {
        throw new IllegalStateException(answers.size() + " answers for " + trips.size() + " trips");
      }
      healthOf(member).ran(trips.size(), (System.nanoTime() - start) / 1e9);
      return answers;
    } catch (RuntimeException | LinkageError e) {
      healthOf(member).failed(e);
      return new ArrayList<>();
    }
  }

  private Health healthOf(int member) {
    return Objects.requireNonNull(health.get(names.get(member)));
  }
}
