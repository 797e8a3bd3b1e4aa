package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.opentripplanner.standalone.OTPMain;
import org.otparrivals.config.HistoryConfig;
import org.otparrivals.history.Retention;

/** What each package says of itself, and what it may use of ours and of OTP's jar. */
class PackagesTest {
  private static final String OURS = "org.otparrivals.";
  private static final Path ROOT = Path.of(Files.isDirectory(Path.of("docs")) ? "." : "..");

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

  /** The one exception is a deprecated method that the first release's programs may call. */
  @Test
  void noPackagesFormACycle() {
    SlicesRuleDefinition.slices()
        .matching("org.otparrivals.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(HistoryConfig.class, Retention.class)
        .check(product);
  }

  @Test
  void eachPackageUsesOnlyThePackagesListedForIt() throws IOException {
    Map<String, List<String>> allowed = new TreeMap<>();
    for (List<String> row : readTable("it-tests/src/test/resources/package-dependencies.txt")) {
      allowed.put(row.getFirst(), row.subList(1, row.size()));
    }
    Map<String, Set<String>> unlisted = new TreeMap<>();
    for (JavaClass type : product) {
      String user = type.getPackageName().substring(OURS.length());
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        String used = use.getTargetClass().getBaseComponentType().getPackageName();
        if (used.startsWith(OURS)
            && !used.equals(type.getPackageName())
            && !allowed.getOrDefault(user, List.of()).contains(used.substring(OURS.length()))) {
          unlisted.computeIfAbsent(user, _ -> new TreeSet<>()).add(used.substring(OURS.length()));
        }
      }
    }
    assertThat(unlisted, is(Map.of()));
  }

  @Test
  void everyLibraryBorrowedFromOtpsJarIsDeclaredAtTheJarsVersion() throws Exception {
    List<List<String>> declared = readTable("otp-jar/borrowed-libraries.txt");
    Set<String> prefixes =
        declared.stream().map(List::getFirst).collect(Collectors.toCollection(TreeSet::new));
    Set<String> borrowed = new TreeSet<>();
    try (JarFile otp =
        new JarFile(
            new File(OTPMain.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (JavaClass type : product) {
        for (Dependency use : type.getDirectDependenciesFromSelf()) {
          String used = use.getTargetClass().getBaseComponentType().getName();
          if (!used.matches("(org\\.opentripplanner|javax?)\\..*")
              && otp.getEntry(used.replace('.', '/') + ".class") != null) {
            borrowed.add(
                prefixes.stream()
                    .filter(prefix -> used.startsWith(prefix + "."))
                    .findFirst()
                    .orElse(used));
          }
        }
      }
      assertThat(borrowed, is(prefixes));
      for (List<String> row : declared) {
        var entry =
            otp.getEntry("META-INF/maven/" + row.get(1).replace(':', '/') + "/pom.properties");
        Properties recorded = new Properties();
        if (entry != null) {
          recorded.load(otp.getInputStream(entry));
        }
        assertThat(row.get(1), row.get(2), is(recorded.getProperty("version", "-")));
      }
    }
  }

  @Test
  void everyPackageDescribesItselfAndSaysWhetherItIsApi() throws IOException {
    List<Path> silent = new ArrayList<>();
    try (Stream<Path> files = Files.walk(ROOT)) {
      for (Path folder :
          files
              .filter(file -> file.toString().matches(".*src.main.java.*\\.java"))
              .map(Path::getParent)
              .distinct()
              .toList()) {
        Path info = folder.resolve("package-info.java");
        if (!Files.exists(info) || !Files.readString(info).matches("(?s).*(API|[Ii]nternal).*")) {
          silent.add(folder);
        }
      }
    }
    assertThat(silent, empty());
  }

  /** The words of each line that is no comment. */
  private static List<List<String>> readTable(String file) throws IOException {
    return Files.readAllLines(ROOT.resolve(file)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> List.of(line.split(":? +|:$")))
        .toList();
  }
}
