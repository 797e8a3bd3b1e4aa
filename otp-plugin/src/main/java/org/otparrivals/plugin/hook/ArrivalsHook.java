package org.otparrivals.plugin.hook;

import com.google.common.base.Throwables;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Optional;
import org.glassfish.jersey.internal.spi.ForcedAutoDiscoverable;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.live.ForecastSources;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.service.BundleLibrary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The way in: Jersey finds this service on the class path while stock OTP starts its server. */
public final class ArrivalsHook implements ForcedAutoDiscoverable {
  private static final Logger LOG = LoggerFactory.getLogger(ArrivalsHook.class);

  @Context private @Nullable Application application;

  @Override
  public void configure(FeatureContext web) {
    if (application == null || web.getConfiguration().getRuntimeType() != RuntimeType.SERVER) {
      return;
    }
    try {
      OtpInternals.findBehind(application).ifPresent(otp -> start(otp, web));
    } catch (RuntimeException | LinkageError e) {
      stopStartUp(e);
    }
  }

  private static void start(OtpInternals otp, FeatureContext web) {
    EmbeddedPlanner.findStarting()
        .ifPresentOrElse(
            embedded -> embedded.attach(otp, web),
            () ->
                Extension.start(
                    otp,
                    web,
                    config ->
                        ForecastSources.create(otp.directory(), config, new BundleLibrary())));
  }

  /** Jersey would swallow an exception, and OTP would serve as if we were not installed. */
  @SuppressWarnings("SystemExitOutsideMain")
  private static void stopStartUp(Throwable failure) {
    Optional<Throwable> badInput =
        Throwables.getCausalChain(failure).stream()
            .filter(BadInputException.class::isInstance)
            .findFirst();
    if (badInput.isPresent()) {
      System.err.println(badInput.get().getMessage());
      System.exit(2);
    }
    LOG.error("otp-arrivals could not start", failure);
    System.exit(1);
  }
}
