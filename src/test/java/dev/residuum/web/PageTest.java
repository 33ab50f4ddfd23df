package dev.residuum.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Drives the page in a real browser, against a service that asks for a key. Screenshots go to target/screenshots. */
class PageTest {
    private static Service service;
    private static ChromeDriver browser;

    private static Optional<File> onPath(String... names) {
        return Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    @BeforeAll
    static void start(@TempDir Path data) {
        Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<File> driver = onPath("chromedriver");
        if (chromium.isEmpty() || driver.isEmpty()) {
            System.out.println("The page tests are left out: chromium and chromedriver are not both on the PATH.");
        }
        assertThat((chromium.isPresent() && driver.isPresent()) || System.getenv("CI") == null)
                .as("under CI, chromium and chromedriver are on the PATH")
                .isTrue();
        Assumptions.assumeTrue(chromium.isPresent() && driver.isPresent());
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1440,1060");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        service = new Service(data, "api-keys.page=page-key");
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.get())
                        .build(),
                options);
        browser.get(service.client.url("/"));
        Client.await(() -> part("key").isDisplayed());
        part("key").sendKeys("page-key", Keys.ENTER);
        awaitText("plan", "Plan: fft");
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
        if (service != null) {
            service.close();
        }
    }

    private static WebElement part(String id) {
        return browser.findElement(By.id(id));
    }

    private static void awaitText(String id, String text) {
        Client.await(() -> part(id).getText().contains(text));
    }

    private static void choose(String title) {
        browser.findElement(By.id("gallery")).findElement(By.linkText(title)).click();
        Client.await(() -> part("problem").getDomProperty("value").contains(title)
                && part("welcome").isDisplayed());
    }

    private static void type(String text) {
        browser.executeScript(
                "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
                part("problem"),
                text);
    }

    private static void photograph(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }

    @Test
    void anExampleRunsAndItsLinkReopensIt() throws IOException {
        choose("A plate with a hole");
        part("problem").sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
        awaitText("hover", "u(0, 0) = –");
        assertThat(part("residuals").findElements(By.tagName("canvas"))).hasSize(1);
        browser.navigate().refresh();
        awaitText("downloads", "NetCDF");
        IntStream.range(0, 25).forEach(press -> part("heat").sendKeys(Keys.ARROW_LEFT));
        awaitText("hover", "u(-1, 0) = 100");
        assertThat(service.client
                        .get(URI.create(browser.findElement(By.linkText("CSV")).getDomProperty("href"))
                                .toString()
                                .replace(service.client.url("/"), "/"))
                        .text())
                .startsWith("x,y,u");
        browser.executeScript("window.scrollTo(0, 0)");
        photograph("job");
    }

    @Test
    void aFaultIsShownAtItsPlaceAndUserTextStaysText() throws IOException {
        choose("Flow in a square duct");
        String problem = part("problem").getDomProperty("value");
        type(problem.replace("lap(u) = 1", "lap(u) = sinn(x)"));
        awaitText("faults", "Did you mean 'sin'?");
        assertThat(browser.findElement(By.tagName("mark")).getDomProperty("textContent"))
                .isEqualTo("\"equation\": \"-lap(u) = sinn(x)\"");
        photograph("fault");
        type(problem.replace("Flow in a square duct", "<img src=x> it's"));
        part("run").click();
        awaitText("job-title", "<img src=x> it's");
        browser.executeScript("navigator.clipboard.writeText = async (text) => { window.copied = text; }");
        part("curl").click();
        awaitText("notice", "Copied");
        assertThat((String) browser.executeScript("return window.copied"))
                .startsWith("curl '")
                .contains("it'\\''s")
                .doesNotContain("page-key");
    }

    @Test
    void aRunningJobPlotsLiveAndCanBeCancelled() {
        choose("SOR by the book");
        type(Client.ENDLESS);
        part("run").click();
        Client.await(() -> part("residuals").isDisplayed() && part("progress").isDisplayed());
        part("cancel").click();
        awaitText("job-status", "cancelled");
    }

    @Test
    void aJobIsFollowedToItsEndThoughItsStreamIsRefused() {
        browser.executeScript(
                "const Real = EventSource; window.EventSource = class extends Real { constructor(url) { super(url.replace('/events', '/refused')); } }");
        try {
            choose("A plate with a hole");
            part("run").click();
            awaitText("hover", "u(0, 0) = –");
            awaitText("job-status", "succeeded");
        } finally {
            browser.executeScript("window.EventSource = Object.getPrototypeOf(EventSource)");
        }
    }

    @Test
    void slicesAndSnapshotsCanBeScrubbedAndPlayed() throws IOException {
        choose("A heated cube");
        part("run").click();
        awaitText("slice-at", "z = 0.5");
        part("slice").sendKeys(Keys.END);
        awaitText("slice-at", "z = 1");
        choose("A slide tsunami in a fjord");
        part("run").click();
        awaitText("time-at", "t = 240");
        part("time").sendKeys(Keys.HOME);
        awaitText("time-at", "t = 0");
        part("play").click();
        Client.await(() -> Double.parseDouble(part("time-at").getText().substring(4)) >= 90);
        part("theme").click();
        photograph("dark");
        part("theme").click();
    }

    @Test
    void solversRaceOmegaIsSweptAndTheGridRefined() throws IOException {
        choose("SOR by the book");
        part("race").click();
        awaitText("study-message", "Best: ");
        assertThat(part("study-chart").getText()).contains("cg + milu", "multigrid");
        photograph("race");
        part("against").sendKeys("time");
        awaitText("study-chart", "seconds");
        part("sweep").click();
        awaitText("study-message", "Best: ω = 1.85");
        photograph("sweep");
        choose("A disc");
        part("refine").click();
        awaitText("study-message", "The differences fall with order");
    }

    @Test
    void aNarrowScreenNeedsNoSidewaysScrolling() throws IOException {
        choose("A Burgers shock");
        part("run").click();
        awaitText("time-at", "t = 0.6");
        browser.manage().window().setSize(new Dimension(400, 900));
        try {
            Client.await(
                    () -> (Boolean) browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"));
            browser.executeScript("arguments[0].scrollIntoView()", part("output"));
            assertThat(part("line").getRect().getWidth()).isLessThan(500);
            photograph("narrow");
        } finally {
            browser.manage().window().setSize(new Dimension(1440, 1060));
        }
    }
}
