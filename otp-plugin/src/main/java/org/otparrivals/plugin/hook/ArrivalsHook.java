package org.otparrivals.plugin.hook;

import com.google.common.base.Throwables;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Optional;
import java.util.function.Supplier;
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

  /** Starts the extension in a planner that is about to serve. */
  interface Launcher {
    void launch(OtpAdapter otp, FeatureContext web);
  }

  private static volatile Launcher launcher =
      (otp, web) ->
          Extension.start(
              otp, web, feeds -> feeds.createSources(ServiceClock.ofProcess()), Supplier::get);

  @Context private @Nullable Application application;

  @Override
  public void configure(FeatureContext web) {
    if (application == null || web.getConfiguration().getRuntimeType() != RuntimeType.SERVER) {
      return;
    }
    try {
      if (OtpInternals.isPlanner(application)) {
        launcher.launch(OtpRelease.get(OtpInternals.version()).attach(application), web);
      }
    } catch (RuntimeException | LinkageError e) {
      stopStartUp(e);
    }
  }

  /** Jersey makes this class, so a program that embeds OTP can reach it only statically. */
  static void launchWith(Launcher own) {
    launcher = own;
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
