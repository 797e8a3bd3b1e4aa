package org.otparrivals.it;

import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Without it, the test that asks for one is skipped. */
final class Browser implements AutoCloseable {
  /** It warns of typed DevTools bindings that these tests do not use. */
  private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;

  Browser() {
    Optional<File> browser = findOnPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> server = findOnPath("chromedriver");
    if (browser.isEmpty() || server.isEmpty()) {
      System.err.println(
          "Skipping a test of the page: chromium and chromedriver are not on the PATH.");
    }
    assumeTrue(browser.isPresent() && server.isPresent(), "needs chromium and chromedriver");
    SELENIUM_LOG.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(browser.get());
    options.addArguments(
        "--headless",
        "--hide-scrollbars",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(server.get()).build(), options);
  }

  void open(Object url, int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.get(url.toString());
  }

  WebElement get(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    untilNotRedrawn(() -> get(selector).click());
  }

  void press(String selector, Keys key) {
    untilNotRedrawn(() -> get(selector).sendKeys(key));
  }

  /** A real click, so many pixels from an element's centre. */
  void clickAt(String selector, int right, int down) {
    new Actions(driver).moveToElement(get(selector), right, down).click().perform();
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** The visible text of all that match, read in one step, since the page redraws itself. */
  String text(String selector) {
    return (String)
        run(
            "return [...document.querySelectorAll(arguments[0])]"
                + ".filter(e => e.checkVisibility()).map(e => e.innerText ?? e.textContent).join('\\n')",
            selector);
  }

  long count(String selector) {
    return (Long) run("return document.querySelectorAll(arguments[0]).length", selector);
  }

  void awaitText(String selector, String wanted) {
    PlannerClient.await(() -> text(selector), containsString(wanted));
  }

  void setOffline(boolean offline) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand(
        "Network.setBlockedURLs", Map.of("urls", offline ? List.of("*") : List.of()));
  }

  /** Script errors, failed requests and breaches of the page's policy since the last call. */
  List<String> listErrors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Leaves a picture in {@code target/}, for a person to look at. */
  void saveScreenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target")).resolve(name),
        driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static void untilNotRedrawn(Runnable step) {
    PlannerClient.await(
        () -> {
          try {
            step.run();
            return true;
          } catch (StaleElementReferenceException redrawn) {
            return false;
          }
        },
        is(true));
  }

  private static Optional<File> findOnPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                    .map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}
