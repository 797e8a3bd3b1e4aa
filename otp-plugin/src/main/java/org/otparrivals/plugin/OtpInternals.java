package org.otparrivals.plugin;

import jakarta.ws.rs.core.Application;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Optional;
import org.glassfish.jersey.server.ResourceConfig;
import org.opentripplanner.standalone.config.CommandLineParameters;
import org.opentripplanner.standalone.configure.ConstructApplication;
import org.opentripplanner.standalone.server.OTPWebApplication;
import org.opentripplanner.transit.model.network.TripPattern;
import org.opentripplanner.transit.model.timetable.Timetable;
import org.opentripplanner.transit.model.timetable.TimetableSnapshot;
import org.opentripplanner.updater.trip.TimetableSnapshotManager;
import org.otparrivals.input.BadInputException;

/**
 * The one place that opens OTP's private members, for the adapter of OTP 2.9. OTP has no plugin
 * interface, so the version is checked.
 */
public final class OtpInternals {
  private static final String SUPPORTED = "2.9";

  private final ConstructApplication application;
  private final Path directory;
  private final Method swapTimetable;

  private OtpInternals(Application web) throws ReflectiveOperationException {
    Field provider = OTPWebApplication.class.getDeclaredField("contextProvider");
    Object methodReference = read(provider, web);
    application =
        (ConstructApplication)
            read(methodReference.getClass().getDeclaredFields()[0], methodReference);
    var arguments =
        (CommandLineParameters)
            read(ConstructApplication.class.getDeclaredField("cli"), application);
    directory = arguments.getBaseDirectory().toPath().toAbsolutePath().normalize();
    swapTimetable =
        TimetableSnapshot.class.getDeclaredMethod(
            "swapTimetable", TripPattern.class, Timetable.class, Timetable.class);
    swapTimetable.setAccessible(true);
  }

  /** The planner behind a web application; empty if that is somebody else's. */
  public static Optional<OtpInternals> findBehind(Application web) {
    if (!isPlanner(web)) {
      return Optional.empty();
    }
    requireSupported(version());
    try {
      return Optional.of(new OtpInternals(unwrap(web)));
    } catch (ReflectiveOperationException e) {
      throw differsFromStock(e);
    }
  }

  /** Whether a web application is OTP's own, of whatever release. */
  public static boolean isPlanner(Application web) {
    return unwrap(web) instanceof OTPWebApplication;
  }

  /** The value of a private field of one of OTP's objects; empty if that is null. */
  public static <T> Optional<T> findField(Object owner, String name, Class<T> type) {
    try {
      return Optional.ofNullable(type.cast(read(fieldOf(owner.getClass(), name), owner)));
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw differsFromStock(e);
    }
  }

  public static <T> T readField(Object owner, String name, Class<T> type) {
    return findField(owner, name, type).orElseThrow();
  }

  public static void replaceField(Object owner, String name, Object value) {
    try {
      Field field = fieldOf(owner.getClass(), name);
      field.setAccessible(true);
      field.set(owner, value);
    } catch (ReflectiveOperationException e) {
      throw differsFromStock(e);
    }
  }

  public static String version() {
    return org.opentripplanner.model.projectinfo.OtpProjectInfo.projectInfo().version.version;
  }

  public static void requireSupported(String version) {
    if (!version.startsWith(SUPPORTED + ".")) {
      throw new BadInputException(
          "OpenTripPlanner " + version + " is not supported: otp-arrivals needs " + SUPPORTED);
    }
  }

  public ConstructApplication application() {
    return application;
  }

  /** The folder of {@code router-config.json}. */
  public Path directory() {
    return directory;
  }

  public TimetableSnapshotManager snapshots() {
    return application.getFactory().timetableSnapshotManager();
  }

  /**
   * Swaps a pattern's whole timetable in the write buffer. OTP's public way copies and sorts that
   * timetable once for every trip in it that changes.
   */
  public void replaceTimetable(Timetable present, Timetable updated) {
    try {
      swapTimetable.invoke(
          snapshots().getTimetableSnapshotBuffer(), present.getPattern(), present, updated);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object read(Field field, Object owner) throws IllegalAccessException {
    field.setAccessible(true);
    return field.get(owner);
  }

  private static Field fieldOf(Class<?> type, String name) throws NoSuchFieldException {
    try {
      return type.getDeclaredField(name);
    } catch (NoSuchFieldException e) {
      if (type.getSuperclass() == null) {
        throw e;
      }
      return fieldOf(type.getSuperclass(), name);
    }
  }

  private static Application unwrap(Application web) {
    return web instanceof ResourceConfig config ? config.getApplication() : web;
  }

  private static BadInputException differsFromStock(Exception cause) {
    return new BadInputException(
        "This build of OpenTripPlanner " + version() + " differs from the stock one: " + cause,
        cause);
  }
}
