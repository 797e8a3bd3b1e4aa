package org.otparrivals.plugin.hook;

import com.google.inject.Guice;
import com.google.inject.Injector;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.glassfish.jersey.internal.inject.AbstractBinder;
import org.opentripplanner.standalone.api.OtpServerRequestContext;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.live.ForecastSource;
import org.otparrivals.page.PageModule;
import org.otparrivals.plugin.Feeds;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.http.HttpModule;
import org.otparrivals.plugin.times.Updaters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires our parts together and into a planner that is about to serve. */
final class Extension {
  private static final Logger LOG = LoggerFactory.getLogger(Extension.class);

  /** Above the bindings that OTP and Jersey make themselves. */
  private static final int RANK = 100;

  private Extension() {}

  /** {@code requestContext} gives each request its context, from a supplier of ours. */
  static Injector start(
      OtpAdapter otp,
      FeatureContext web,
      Function<PlannerFeeds, List<? extends ForecastSource>> sources,
      Function<Supplier<OtpServerRequestContext>, OtpServerRequestContext> requestContext) {
    PlannerFeeds chosen = new PlannerFeeds(otp);
    ArrivalsConfig config = chosen.config();
    Feeds feeds = new Feeds(sources.apply(chosen), otp.graph().consolidatedStops());
    Injector injector =
        Guice.createInjector(
            new HttpModule(),
            new PageModule(),
            binder -> {
              binder.bind(OtpAdapter.class).toInstance(otp);
              binder.bind(ArrivalsConfig.class).toInstance(config);
              binder.bind(Feeds.class).toInstance(feeds);
            });
    RequestContexts ours = injector.getInstance(RequestContexts.class);
    Supplier<OtpServerRequestContext> contexts = () -> requestContext.apply(ours);
    Set<Object> components = injector.getInstance(HttpModule.COMPONENTS);
    web.register(
        new AbstractBinder() {
          @Override
          protected void configure() {
            bindFactory(contexts).to(OtpServerRequestContext.class).ranked(RANK);
            components.forEach(each -> bind(each).to((Type) each.getClass()).ranked(RANK));
          }
        });
    for (Object each : components) {
      // Jersey warns of a resource that is registered as an instance, so it gets ours by its class.
      if (each.getClass().isAnnotationPresent(jakarta.ws.rs.Path.class)) {
        web.register(each.getClass());
      } else {
        web.register(each);
      }
    }
    injector.getInstance(Updaters.class).start();
    LOG.info(
        "otp-arrivals forecasts {} in {} mode; its page is at http://localhost:{}/otp/arrivals/",
        config.feeds().stream().map(FeedConfig::feedId).toList(),
        config.mode().name().toLowerCase(Locale.ROOT),
        otp.port());
    return injector;
  }
}
