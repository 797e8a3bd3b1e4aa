package org.otparrivals.it;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static org.hamcrest.Matchers.not;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The lines between the modules, where one class path would let anything call anything. */
class ArchitectureTest {
  private static final String PLUGIN = "org.otparrivals.plugin..";
  private static final String OTP = "org.opentripplanner..";

  private static JavaClasses product;

  @BeforeAll
  static void importMainClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(
                location -> !location.contains("/it/") && !location.contains("-tests.jar"))
            .importPackages("org.otparrivals");
  }

  @Test
  void onlyThePluginNamesOtpApartFromItsMainClass() {
    noClasses()
        .that()
        .resideOutsideOfPackage(PLUGIN)
        .should()
        .dependOnClassesThat(
            resideInAPackage(OTP).and(not(name("org.opentripplanner.standalone.OTPMain"))))
        .check(product);
    noClasses()
        .that()
        .resideOutsideOfPackages(PLUGIN, "org.otparrivals.cli..", "org.otparrivals.demo..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(OTP)
        .check(product);
  }

  @Test
  void onlyTheGraphLayerOfTheModelBundleNamesTensorFlow() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.otparrivals.graph..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.tensorflow..")
        .check(product);
  }

  @Test
  void guiceAppearsOnlyWhereThingsAreWired() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.otparrivals.plugin.hook")
        .and()
        .haveNameNotMatching(".*Module(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.google.inject..")
        .check(product);
  }

  @Test
  void onlyOneClassOfThePluginOpensPrivateMembers() {
    noClasses()
        .that()
        .resideInAPackage(PLUGIN)
        .and()
        .doNotHaveSimpleName("OtpInternals")
        .should()
        .callMethodWhere(
            com.tngtech.archunit.core.domain.JavaCall.Predicates.target(name("setAccessible")))
        .check(product);
  }

  @Test
  void onlyTheAdapterTouchesOtpsWiringUpdatersAndWriteBuffer() {
    String internals =
        "org\\.opentripplanner\\.(standalone\\.(configure|config|server)\\..*"
            + "|updater\\.(?!spi\\.(GraphUpdater|WriteToGraphCallback)$|GraphWriterRunnable$|RealTimeUpdateContext$).*"
            + "|.*\\.(TimetableSnapshot|TimetableRepository|RealTime(State|Trip)).*)";
    noClasses()
        .that()
        .resideOutsideOfPackage("org.otparrivals.plugin.otp29")
        .and()
        .doNotHaveSimpleName("OtpInternals")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(internals)
        .check(product);
    noClasses()
        .that()
        .resideOutsideOfPackage("org.otparrivals.plugin.otp29")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.otparrivals.plugin.otp29")
        .check(product);
  }

  @Test
  void httpRoutesOnlyRead() {
    for (String verb : List.of("POST", "PUT", "PATCH", "DELETE")) {
      noMethods().should().beAnnotatedWith("jakarta.ws.rs." + verb).check(product);
    }
  }

  @Test
  void thePipelineNamesNoneOfTheModelsThatAreBuiltOnIt() {
    noClasses()
        .that()
        .resideInAPackage("org.otparrivals.pipeline")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.otparrivals.arrivalnet",
            "org.otparrivals.catalog",
            "org.otparrivals.correction",
            "org.otparrivals.encoderdecoder",
            "org.otparrivals.forecaster",
            "org.otparrivals.stacking",
            "org.otparrivals.steps")
        .check(product);
  }

  @Test
  void thePluginsPackagesHaveNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("org.otparrivals.plugin.(*)..")
        .should()
        .beFreeOfCycles()
        .check(product);
  }

  @Test
  void thePageUsesTheHttpPackageAndNotTheOtherWayRound() {
    noClasses()
        .that()
        .resideInAPackage("org.otparrivals.plugin.http")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.otparrivals.page")
        .check(product);
  }

  @Test
  void statusAndMaintenanceKnowNothingOfTheSources() {
    noClasses()
        .that()
        .resideInAnyPackage("org.otparrivals.status", "org.otparrivals.maintenance")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.otparrivals.live")
        .check(product);
  }

  /** The one exception is a released method, which has to keep its return type. */
  @Test
  void configKnowsNothingOfHistoryOrPolling() {
    noClasses()
        .that()
        .resideInAPackage("org.otparrivals.config")
        .and()
        .doNotHaveSimpleName("HistoryConfig")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.otparrivals.history", "org.otparrivals.polling")
        .check(product);
    noClasses()
        .should()
        .callMethod("org.otparrivals.config.HistoryConfig", "toRetention")
        .check(product);
  }
}
