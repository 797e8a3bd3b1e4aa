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
import org.otparrivals.live.ServiceClock;
import org.otparrivals.plugin.OtpInternals;
import org.otparrivals.plugin.adapter.OtpAdapter;
import org.otparrivals.plugin.adapter.OtpRelease;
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
      if (OtpInternals.isPlanner(application)) {
        start(OtpRelease.get(OtpInternals.version()).attach(application), web);
      }
    } catch (RuntimeException | LinkageError e) {
      stopStartUp(e);
    }
  }

  private static void start(OtpAdapter otp, FeatureContext web) {
    EmbeddedPlanner.findStarting()
        .ifPresentOrElse(
            embedded -> embedded.attach(otp, web),
            () ->
                Extension.start(otp, web, feeds -> feeds.createSources(ServiceClock.ofProcess())));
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
