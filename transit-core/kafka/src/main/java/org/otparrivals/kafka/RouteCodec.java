package org.otparrivals.kafka;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.otparrivals.exchange.SharedForecast;
import org.otparrivals.exchange.SharedRuns;
import org.otparrivals.forecast.Distribution;
import org.otparrivals.forecast.Forecast;
import org.otparrivals.forecast.QuantileTable;
import org.otparrivals.forecast.TripFacts;
import org.otparrivals.forecast.TripForecast;
import org.otparrivals.kafka.schema.ForecastSchema;
import org.otparrivals.kafka.schema.ForecastSchema.RouteForecast;
import org.otparrivals.kafka.schema.ForecastSchema.Run;
import org.otparrivals.kafka.schema.ForecastSchema.RunFacts;
import org.otparrivals.kafka.schema.ForecastSchema.TripTimes;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.observation.TripRelationship;
import org.otparrivals.timetable.Timetable;
import org.otparrivals.timetable.TripRun;

/** Between forecasts and {@code arrivals_forecast.proto}, which has quantiles in whole seconds. */
final class RouteCodec {
  private static final List<Double> LEVELS =
      IntStream.range(0, Distribution.LEVELS).mapToObj(Distribution::level).toList();

  private RouteCodec() {}

  /** One message for each of these routes, by its id, even if there is nothing to say of it. */
  static Map<String, byte[]> encode(String feedId, SharedForecast shared) {
    Forecast forecast = shared.forecast();
    Map<String, List<TripForecast>> trips =
        forecast.listTrips().stream().collect(Collectors.groupingBy(trip -> routeOf(trip.run())));
    Map<String, List<Map.Entry<TripRun, TripFacts>>> facts =
        forecast.facts().entrySet().stream()
            .collect(Collectors.groupingBy(each -> routeOf(each.getKey())));
    Map<String, byte[]> messages = new HashMap<>();
    for (String route : shared.routeIds()) {
      RouteForecast.Builder message =
          RouteForecast.newBuilder()
              .setFeedId(feedId)
              .setRouteId(route)
              .setIssuedAt(forecast.issuedAt())
              .setFreshAt(shared.freshAt())
              .addAllLevels(LEVELS);
      trips.getOrDefault(route, List.of()).forEach(trip -> message.addTrips(encode(trip)));
      facts
          .getOrDefault(route, List.of())
          .forEach(each -> message.addFacts(encode(each.getKey(), each.getValue())));
      messages.put(route, message.build().toByteArray());
    }
    return messages;
  }

  /** Trips that this timetable lacks, or has with other stops, are counted and left out. */
  static SharedForecast decode(byte[] value, Timetable timetable, DropCounts drops)
      throws InvalidProtocolBufferException {
    RouteForecast message = RouteForecast.parseFrom(value);
    require(message.getLevelsList().equals(LEVELS), "quantiles at other levels");
    List<TripForecast> trips = new ArrayList<>();
    for (TripTimes trip : message.getTripsList()) {
      Optional<TripRun> run = findRun(trip.getRun(), timetable, drops);
      if (run.isPresent()) {
        trips.add(decode(trip, run.get()));
      }
    }
    Map<TripRun, TripFacts> facts = new HashMap<>();
    for (RunFacts each : message.getFactsList()) {
      Optional<TripRun> run = findRun(each.getRun(), timetable, drops);
      if (run.isPresent() && each.getRelationship() != RunFacts.Relationship.UNRECOGNIZED) {
        facts.put(run.get(), decode(each, run.get()));
      }
    }
    return new SharedForecast(
        new Forecast(message.getIssuedAt(), trips, facts),
        message.getFreshAt(),
        Set.of(message.getRouteId()));
  }

  private static TripTimes.Builder encode(TripForecast trip) {
    int[] sequences = trip.run().trip().times().sequences();
    TripTimes.Builder message =
        TripTimes.newBuilder()
            .setRun(encode(trip.run()))
            .setIssuedAt(trip.issuedAt())
            .setMeasuredAt(trip.measuredAt())
            .setPublishedQuantile(trip.quantile());
    TripForecast.Vehicle vehicle = trip.vehicle();
    if (vehicle != null) {
      message.setVehicle(
          ForecastSchema.Vehicle.newBuilder()
              .setId(vehicle.id())
              .setPlacedAt(vehicle.placedAt())
              .setMeters(vehicle.meters())
              .setDelaySeconds(vehicle.delaySeconds()));
    }
    for (int sequence : sequences) {
      message.addStopSequences(sequence);
    }
    for (long time : trip.times()) {
      message.addTimes((int) (time - trip.issuedAt()));
    }
    for (float seen : trip.past()) {
      message.addObserved(seen);
    }
    writeSteps(trip.ahead(), message::addQuantileSteps);
    QuantileTable unheld = trip.unheld();
    if (unheld != null) {
      writeSteps(unheld, message::addUnheldQuantileSteps);
    }
    trip.skipped().stream().forEach(stop -> message.addSkippedStopSequences(sequences[stop]));
    return message;
  }

  private static TripForecast decode(TripTimes trip, TripRun run)
      throws InvalidProtocolBufferException {
    float[] past = new float[trip.getObservedCount()];
    for (int event = 0; event < past.length; event++) {
      past[event] = trip.getObserved(event);
    }
    int steps = (2 * run.stopCount() - past.length) * Distribution.LEVELS;
    boolean held = trip.getUnheldQuantileStepsCount() > 0;
    require(
        trip.getQuantileStepsCount() == steps
            && (!held || trip.getUnheldQuantileStepsCount() == steps)
            && trip.getPublishedQuantile() > 0
            && trip.getPublishedQuantile() < 1,
        "times that do not fit their trip");
    BitSet skipped = new BitSet();
    for (int sequence : trip.getSkippedStopSequencesList()) {
      skipped.set(findStop(run, sequence));
    }
    ForecastSchema.Vehicle vehicle = trip.getVehicle();
    return new TripForecast(
        run,
        trip.getIssuedAt(),
        trip.hasVehicle()
            ? new TripForecast.Vehicle(
                vehicle.getId(),
                vehicle.getPlacedAt(),
                vehicle.getMeters(),
                vehicle.getDelaySeconds())
            : null,
        past,
        readSteps(past.length, steps, trip::getQuantileSteps),
        skipped,
        trip.getMeasuredAt(),
        trip.getPublishedQuantile(),
        held ? readSteps(past.length, steps, trip::getUnheldQuantileSteps) : null);
  }

  private static RunFacts.Builder encode(TripRun run, TripFacts facts) {
    int[] sequences = run.trip().times().sequences();
    RunFacts.Builder message =
        RunFacts.newBuilder()
            .setRun(encode(run))
            .setRelationship(RunFacts.Relationship.valueOf(facts.relationship().name()));
    facts.skippedStops().stream()
        .sorted()
        .forEach(stop -> message.addSkippedStopSequences(sequences[stop]));
    facts.assignedStopIds().forEach((stop, id) -> message.putAssignedStopIds(sequences[stop], id));
    return message;
  }

  private static TripFacts decode(RunFacts facts, TripRun run)
      throws InvalidProtocolBufferException {
    Set<Integer> skipped = new HashSet<>();
    for (int sequence : facts.getSkippedStopSequencesList()) {
      skipped.add(findStop(run, sequence));
    }
    Map<Integer, String> assigned = new HashMap<>();
    for (Map.Entry<Integer, String> each : facts.getAssignedStopIdsMap().entrySet()) {
      assigned.put(findStop(run, each.getKey()), each.getValue());
    }
    return new TripFacts(
        TripRelationship.valueOf(facts.getRelationship().name()), skipped, assigned);
  }

  private static Run.Builder encode(TripRun run) {
    return Run.newBuilder()
        .setTripId(run.trip().id())
        .setServiceDate(run.serviceDate().format(DateTimeFormatter.BASIC_ISO_DATE))
        .setStartSeconds(run.startSeconds())
        .setStopsHash(SharedRuns.hashStops(run.trip()));
  }

  private static Optional<TripRun> findRun(Run run, Timetable timetable, DropCounts drops)
      throws InvalidProtocolBufferException {
    try {
      LocalDate date = LocalDate.parse(run.getServiceDate(), DateTimeFormatter.BASIC_ISO_DATE);
      return SharedRuns.find(
          timetable, run.getTripId(), run.getStopsHash(), date, run.getStartSeconds(), drops);
    } catch (DateTimeException e) {
      throw new InvalidProtocolBufferException("a service date that is not YYYYMMDD", e);
    }
  }

  private static int findStop(TripRun run, int sequence) throws InvalidProtocolBufferException {
    int stop = run.trip().indexOfSequence(sequence);
    require(stop >= 0, "a stop_sequence that its trip lacks");
    return stop;
  }

  private static void writeSteps(QuantileTable table, IntConsumer steps) {
    int before = 0;
    float[] exact = table.seconds();
    for (int i = 0; i < exact.length; i++) {
      int seconds = Math.round(exact[i]);
      steps.accept(i % Distribution.LEVELS == 0 ? seconds : seconds - before);
      before = seconds;
    }
  }

  private static QuantileTable readSteps(int firstEvent, int count, IntUnaryOperator steps) {
    float[] seconds = new float[count];
    for (int i = 0; i < count; i++) {
      seconds[i] = steps.applyAsInt(i) + (i % Distribution.LEVELS == 0 ? 0 : seconds[i - 1]);
    }
    return new QuantileTable(firstEvent, seconds);
  }

  private static String routeOf(TripRun run) {
    return run.pattern().route().id();
  }

  private static void require(boolean holds, String otherwise)
      throws InvalidProtocolBufferException {
    if (!holds) {
      throw new InvalidProtocolBufferException(otherwise);
    }
  }
}
