package org.otparrivals.plugin.adapter;

import jakarta.ws.rs.core.Application;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.otparrivals.input.BadInputException;
import org.otparrivals.plugin.graph.PlannerGraph;

/**
 * The support for one series of OTP's releases, found by {@link ServiceLoader}. It is made under
 * every release, so its constructor and {@link #series} must use nothing of OTP's.
 */
public interface OtpRelease {
  /** Such as {@code 2.9}. */
  String series();

  /** The planner behind OTP's own web application. */
  OtpAdapter attach(Application web);

  /** Reads a {@code graph.obj}, or says in a {@link BadInputException} why it cannot. */
  PlannerGraph readGraph(Path file);

  /** The support for a version such as {@code 2.9.0}. */
  static OtpRelease get(String version) {
    List<OtpRelease> known =
        ServiceLoader.load(OtpRelease.class).stream().map(ServiceLoader.Provider::get).toList();
    return known.stream()
        .filter(release -> version.startsWith(release.series() + "."))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "OpenTripPlanner %s is not supported: otp-arrivals needs %s. Beside any other release, run arrivals serve; see docs/otp-releases.md"
                        .formatted(
                            version,
                            known.stream()
                                .map(OtpRelease::series)
                                .collect(Collectors.joining(" or ")))));
  }
}
