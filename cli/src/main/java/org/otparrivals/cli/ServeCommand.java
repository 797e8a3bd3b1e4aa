package org.otparrivals.cli;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.BackgroundSource;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.serve.ForecastServer;
import org.otparrivals.service.BundleLibrary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The engine without a planner. */
@Command(
    name = "serve",
    description = "Forecasts without a planner, and publishes the result for planners to follow.")
final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "The folder of arrivals-config.json.")
  private Path directory = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on; 0 takes a free one (default: ${DEFAULT-VALUE}).")
  private int port = 8090;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The address to listen on; 0.0.0.0 is all (default: ${DEFAULT-VALUE}).")
  private String bind = "127.0.0.1";

  @Override
  public Integer call() throws InterruptedException {
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--port must be from 0 to 65535, not " + port);
    }
    ArrivalsConfig config = ArrivalsConfig.load(directory);
    if (config.feeds().isEmpty()) {
      throw new BadInputException(
          directory.resolve(ArrivalsConfig.FILE_NAME)
              + ": feeds must list at least one feed, since there is no OTP to take them from");
    }
    var prometheus = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Metrics.addRegistry(prometheus);
    List<BackgroundSource> sources =
        ForecastSources.createServing(directory, config, new BundleLibrary());
    var server =
        new ForecastServer(
            new InetSocketAddress(bind, port), config.operator(), sources, prometheus::scrape);
    Runnable stop =
        () -> {
          server.close();
          sources.forEach(ForecastSource::close);
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop));
    sources.forEach(source -> source.start(_ -> {}));
    PrintWriter out = spec.commandLine().getOut();
    out.println("Serving forecasts at http://" + bind + ":" + server.port());
    out.flush();
    new CountDownLatch(1).await();
    return 0;
  }
}
