package org.otparrivals.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.otparrivals.bundle.Bundle;
import org.otparrivals.bundle.Manifest;
import org.otparrivals.calendar.CalendarSources;
import org.otparrivals.calendar.ServiceCalendar;
import org.otparrivals.chart.LabelMap;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.day.DayTypes;
import org.otparrivals.embedding.DayMap;
import org.otparrivals.engine.EngineSettings;
import org.otparrivals.engine.Models;
import org.otparrivals.graph.Devices;
import org.otparrivals.live.FeedSetup;
import org.otparrivals.live.LoadedBundle;
import org.otparrivals.live.ModelLibrary;
import org.otparrivals.pipeline.LoadedModels;
import org.otparrivals.pipeline.ModelRegistry;
import org.otparrivals.timetable.Timetable;

/** Gives a running server its calendars and models. TensorFlow is loaded with the first network. */
public final class BundleLibrary implements ModelLibrary {
  @Override
  public List<String> listModelNames() {
    return ModelRegistry.listNames();
  }

  @Override
  public void check(FeedSetup setup) {
    Devices.select(setup.config().device());
  }

  @Override
  public DayTypes readCalendars(FeedSetup setup, ZoneId zone) {
    return new ServiceCalendar(readSources(setup.directory(), setup.config(), setup.feed(), zone));
  }

  @Override
  public LoadedBundle load(FeedSetup setup, Path directory, Timetable timetable) {
    Bundle bundle = Bundle.open(directory);
    CalendarSources calendars =
        readSources(setup.directory(), setup.config(), setup.feed(), timetable.zone());
    DayTypes dayTypes = new ServiceCalendar(calendarsFor(calendars, bundle));
    var backend = new ConfiguredBackend(setup.config().serving());
    try {
      backend.publish(bundle, setup);
      return new Loaded(
          bundle,
          dayTypes,
          LoadedModels.load(bundle, name -> isWanted(setup.config(), name), backend),
          backend);
    } catch (RuntimeException | LinkageError e) {
      backend.close();
      throw e;
    }
  }

  @Override
  public Optional<String> findTrainerClass() {
    return Optional.of(NightlyTraining.class.getName());
  }

  static CalendarSources readSources(
      Path directory, ArrivalsConfig config, FeedConfig feed, ZoneId zone) {
    return CalendarSources.read(config.calendarsOf(feed), directory, zone);
  }

  /**
   * The config's calendars are the most recent, so the bundle's are used only if the config names
   * none.
   */
  static CalendarSources calendarsFor(CalendarSources configured, @Nullable Bundle bundle) {
    return bundle == null || !configured.equals(CalendarSources.NONE)
        ? configured
        : bundle.surroundings().calendar();
  }

  static boolean isWanted(ArrivalsConfig config, String model) {
    return config.models().isEmpty()
        || model.equals(config.forecast().blend())
        || (EngineSettings.isTrainedBlend(model)
            && EngineSettings.isTrainedBlend(config.forecast().blend()))
        || config.models().stream().anyMatch(chosen -> chosen.name().equals(model));
  }

  private record Loaded(
      Bundle bundle, DayTypes dayTypes, LoadedModels loaded, ConfiguredBackend backend)
      implements LoadedBundle {
    @Override
    public Models models() {
      return loaded.models();
    }

    @Override
    public void describe(ObjectNode status) {
      Manifest manifest = bundle.manifest();
      status.put("version", manifest.version()).put("createdAt", manifest.createdAt().toString());
      status.put("firstDate", manifest.data().firstDate().toString());
      status.put("lastDate", manifest.data().lastDate().toString());
      manifest.listModelNames().forEach(status.putArray("models")::add);
      backend.describe(status);
    }

    @Override
    public List<LabelMap.Point> mapDayTypes() {
      return DayMap.listLabels(bundle.surroundings().dayVectors());
    }

    @Override
    public void close() {
      backend.close();
      loaded.close();
    }
  }
}
