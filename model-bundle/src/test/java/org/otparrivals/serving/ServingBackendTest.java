package org.otparrivals.serving;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.urlMatching;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.otparrivals.bundle.Backend;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.BundleFiles;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.ServingConfig;
import org.otparrivals.day.DayTypes;
import org.otparrivals.engine.Engine;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.graph.Devices;
import org.otparrivals.graph.Example;
import org.otparrivals.graph.Floats;
import org.otparrivals.graph.Inference;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.LoadedBundle;
import org.otparrivals.live.ServiceClock;
import org.otparrivals.observation.DropCounts;
import org.otparrivals.pipeline.Choice;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.pipeline.Pipeline;
import org.otparrivals.pipeline.TrainingData;
import org.otparrivals.replay.Replay;
import org.otparrivals.service.BundleLibrary;
import org.otparrivals.simulation.CityPlan;
import org.otparrivals.simulation.SimulatedCity;
import org.otparrivals.training.TrainingProgress;

@Tag("slow")
class ServingBackendTest {
  private static final SimulatedCity CITY = CityPlan.tiny().build();
  private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
  private static final String MODEL = "arrivalnet-cnn";
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @TempDir private static Path folder;
  private static Bundle bundle;
  private static SavedModelAnswers answers;
  private static WireMockServer server;

  private final AtomicLong nanoTime = new AtomicLong();

  @BeforeAll
  static void trainAndServe() {
    List<Choice<?>> quick = new ArrayList<>();
    ModelRegistry.choose(List.of(MODEL, EngineSettings.FORECASTER))
        .forEach(choice -> quick.add(choice.with("steps", "30").with("batch", "64")));
    Pipeline.train(
        TrainingData.of(CITY.timetable(), CITY.positions(MONDAY, MONDAY.plusDays(2))),
        quick,
        folder,
        TrainingProgress.SILENT);
    bundle = Bundle.open(folder);
    answers = new SavedModelAnswers(folder);
    server =
        new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort().extensions(answers));
    server.start();
  }

  @AfterAll
  static void stop() {
    server.stop();
  }

  @BeforeEach
  void answerFromTheSavedModel() {
    server.resetAll();
    answers.added = 0;
    answers.bundle = folder;
    answers.gatewayQuery = "";
    answerWith(ok().withTransformers(SavedModelAnswers.NAME));
  }

  @ParameterizedTest
  @ValueSource(strings = {MODEL, EngineSettings.FORECASTER})
  void bothBackEndsGiveTheSameForecast(String model) {
    try (ServingBackend serving = backend(PATIENCE)) {
      List<Double> served = forecast(model, serving);
      assertThat(served, both(is(forecast(model, Backend.IN_PROCESS))).and(not(List.of())));
      JsonNode status = describe(serving).get("models").get(model);
      assertThat(status.get("served").asInt(), greaterThan(0));
      assertThat(status.get("fallbacks").asInt(), is(0));
    }
  }

  @Test
  void aBatchOverTheServersLimitGoesInPartsAndComesBackInOrder() {
    try (ServingBackend serving = backend(PATIENCE);
        Inference model = open(serving);
        Inference local = open(Backend.IN_PROCESS)) {
      float[] served = answer(model, 1001);
      float[] own = answer(local, 1001);
      assertThat(served.length, is(own.length));
      IntStream.range(0, own.length)
          .forEach(i -> assertThat((double) served[i], closeTo(own[i], 1e-3)));
      assertThat(status(serving).get("fallbacks").asInt(), is(0));
      assertThat(server.getAllServeEvents(), hasSize(2));
    }
  }

  @Test
  void theUrlsQueryIsSentOnlyOnceAGatewayHasAskedForIt() {
    answers.gatewayQuery = "?key=secret";
    try (ServingBackend serving = backend(PATIENCE);
        Inference model = open(serving)) {
      IntStream.range(0, 3).forEach(_ -> answer(model));
      assertThat(status(serving).get("served").asInt(), is(3));
      assertThat(server.getAllServeEvents(), hasSize(4));
    }
  }

  @Test
  void aVersionThatIsNotLoadedIsNamedAsTheCauseAndNotTheQuery(@TempDir Path empty) {
    answers.bundle = empty;
    assertFallsBack(PATIENCE, "has not loaded version");
  }

  @Test
  void aBundleThatComesIntoUseReachesTheServer(@TempDir Path directory) {
    answers.bundle = directory.resolve("arrivals-data/tensorflow.serving");
    assertFallsBack(PATIENCE, "has not loaded version");

    new BundleLibrary().load(setupIn(directory), folder, CITY.timetable()).close();

    try (ServingBackend serving = backend(PATIENCE);
        Inference model = open(serving)) {
      answer(model);
      assertThat(status(serving).get("served").asInt(), is(1));
    }
  }

  @Test
  void aFolderThatCannotTakeTheCopyIsReportedAndTheBundleStillLoads(@TempDir Path directory)
      throws IOException {
    Files.writeString(directory.resolve("arrivals-data"), "a file");
    try (LoadedBundle loaded =
        new BundleLibrary().load(setupIn(directory), folder, CITY.timetable())) {
      ObjectNode status = BundleFiles.JSON.createObjectNode();
      loaded.describe(status);
      assertThat(status.at("/serving/copyProblem").asText(), containsString("cannot be copied"));
      assertThat(loaded.models().predictors(), hasSize(1));
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            aResponse().withStatus(404).withBody("{\"error\":\"secret\"}"),
            "has not loaded version"),
        Arguments.of(aResponse().withStatus(503), "HTTP 503"),
        Arguments.of(
            aResponse().withStatus(500).withBody("{\"error\":\"out of memory for ?key=secret\"}"),
            "HTTP 500: out of memory for ?key=***"),
        Arguments.of(aResponse().withFault(Fault.CONNECTION_RESET_BY_PEER), "broken answer"),
        Arguments.of(ok("<html>"), "not JSON"),
        Arguments.of(ok("{\"outputs\":[]}"), "for some of the batch"),
        Arguments.of(ok("{\"outputs\":[[1,\"x\"]]}"), "not a tensor"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultFallsBackToThisProcessAndShowsWithoutKeys(
      ResponseDefinitionBuilder fault, String problem) {
    answerWith(fault);
    assertFallsBack(PATIENCE, problem);
  }

  @Test
  void serverThatDribblesPastTheDeadlineIsNotWaitedFor() {
    answerWith(ok("{\"outputs\":[[1]]}").withChunkedDribbleDelay(10, 3000));
    assertFallsBack(Duration.ofMillis(200), "no whole answer within 200 ms");
  }

  @Test
  void anotherModelUnderOurNameIsNotBelieved() {
    answers.added = 1;
    assertFallsBack(PATIENCE, "not those of this bundle");
  }

  @Test
  void failingServerIsLeftAloneAndTriedAgainAfterAPause() {
    answerWith(aResponse().withStatus(500));
    try (ServingBackend serving = backend(PATIENCE);
        Inference model = open(serving)) {
      IntStream.range(0, 10).forEach(_ -> answer(model));
      assertThat(server.getAllServeEvents(), hasSize(CircuitBreaker.FAILURES_TO_OPEN));
      assertThat(status(serving).get("circuit").asText(), is("open"));

      answerFromTheSavedModel();
      nanoTime.addAndGet(CircuitBreaker.PAUSE.toNanos());
      IntStream.range(0, 2).forEach(_ -> answer(model));
      assertThat(
          status(serving).toString(),
          is("{\"circuit\":\"closed\",\"served\":2,\"fallbacks\":10,\"problem\":null}"));
    }
  }

  @Test
  void severalOutputsKeepTheirNamesAndNanIsBare() throws ServingFailure {
    byte[] request =
        PredictJson.writeRequest(Map.of("x", new Floats(new float[] {1.5f, Float.NaN}, 1, 2)));
    assertThat(new String(request, StandardCharsets.UTF_8), is("{\"inputs\":{\"x\":[[1.5,NaN]]}}"));
    byte[] answer = "{\"outputs\":{\"a\":[NaN],\"b\":[[1,2e0]]}}".getBytes(StandardCharsets.UTF_8);
    Map<String, Floats> outputs = PredictJson.readAnswer(answer, Set.of("a", "b"), 1);
    assertThat(outputs.get("a").values(), is(new float[] {Float.NaN}));
    assertThat(outputs.get("b").row(0), is(new float[] {1, 2}));
  }

  private static FeedSetup setupIn(Path directory) {
    ArrivalsConfig config =
        ArrivalsConfig.parse(
            """
      {"feeds": [{"feedId": "f", "gtfs": "."}], "device": "cpu", "serving": "http://127.0.0.1:%d"}
      """
                .formatted(server.port()),
            directory);
    return new FeedSetup(
        directory,
        config,
        config.feeds().getFirst(),
        new BundleLibrary(),
        ServiceClock.ofProcess(),
        new SimpleMeterRegistry());
  }

  @Test
  void aServersStatusShowsItsDeviceAndItsServing() {
    var library = new BundleLibrary();
    FeedSetup setup = setupIn(folder);
    library.check(setup);
    try (LoadedBundle loaded = library.load(setup, folder, CITY.timetable())) {
      ObjectNode status = BundleFiles.JSON.createObjectNode();
      loaded.describe(status);
      assertThat(status.get("device").asText(), is("cpu"));
      assertThat(status.at("/serving/models/" + MODEL + "/circuit").asText(), is("closed"));
    } finally {
      Devices.select(ArrivalsConfig.Device.AUTO);
    }
  }

  @Test
  void theBundleNamesItsNetworksForTheServer() throws IOException {
    assertThat(
        Files.readString(folder.resolve("models.config")),
        containsString("base_path: \"/bundle/models/" + MODEL + "\""));
  }

  private void assertFallsBack(Duration deadline, String problem) {
    try (ServingBackend serving = backend(deadline);
        Inference model = open(serving);
        Inference local = open(Backend.IN_PROCESS)) {
      assertThat(answer(model), is(answer(local)));
      assertThat(status(serving).get("problem").asText(), containsString(problem));
      assertThat(describe(serving).toString(), not(containsString("secret")));
    }
  }

  private static void answerWith(ResponseDefinitionBuilder answer) {
    server.stubFor(
        post(urlMatching(".*")).withHeader("X-Key", equalTo("secret")).willReturn(answer));
  }

  private ServingBackend backend(Duration deadline) {
    URI url = URI.create("http://127.0.0.1:" + server.port() + "/?key=secret");
    return new ServingBackend(
        new ServingConfig(url, deadline, Map.of("X-Key", "secret")), nanoTime::get);
  }

  private static Inference open(Backend backend) {
    return backend.open(MODEL, bundle.manifest().version(), bundle.modelDirectory(MODEL));
  }

  private static float[] answer(Inference model) {
    return answer(model, 1);
  }

  private static float[] answer(Inference model, int rows) {
    List<Example> examples = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      float[] values = {1 + row / 500f};
      Map<String, float[]> inputs = new HashMap<>();
      model.inputShapes().keySet().forEach(name -> inputs.put(name, values));
      examples.add(new Example(inputs));
    }
    var batch = Example.batch(examples, model.inputShapes());
    return new TreeMap<>(model.run(batch)).firstEntry().getValue().values();
  }

  private static ObjectNode describe(ServingBackend serving) {
    ObjectNode status = BundleFiles.JSON.createObjectNode();
    serving.describe(status);
    return status;
  }

  private static JsonNode status(ServingBackend serving) {
    return describe(serving).get("models").get(MODEL);
  }

  /** Every quantile of every trip's last arrival, by the network alone. */
  private static List<Double> forecast(String model, Backend backend) {
    LocalDate day = MONDAY.plusDays(3);
    var engine =
        new Engine(
            CITY.timetable(),
            DayTypes.WEEKDAYS,
            EngineSettings.DEFAULT.withBlend(model),
            new DropCounts());
    long now = CITY.fullServiceAt(day);
    new Replay(engine).run(CITY.positions(day, day), now, _ -> {});
    try (LoadedModels models = LoadedModels.load(bundle, model::equals, backend)) {
      engine.use(models.models());
      return engine.cycle(now).listTrips().stream()
          .flatMap(
              trip -> Arrays.stream(trip.arrival(trip.run().stopCount() - 1).quantiles()).boxed())
          .toList();
    }
  }
}
