package dev.residuum.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Problems;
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

    private static String text() {
        return (String)
                browser.executeAsyncScript("import('./editor.js').then((editor) => arguments[0](editor.text()))");
    }

    private static WebElement editor() {
        return browser.findElement(By.className("cm-content"));
    }

    private static void choose(String title) {
        browser.findElement(By.linkText("Examples")).sendKeys(Keys.ENTER);
        Client.await(() -> part("welcome").isDisplayed());
        part("examples").findElement(By.linkText(title)).sendKeys(Keys.ENTER);
        Client.await(() -> text().contains(title));
    }

    private static void type(String text) {
        browser.executeAsyncScript(
                "import('./editor.js').then((editor) => arguments[1](editor.load(arguments[0])))", text);
    }

    private static void press(String id) {
        Client.await(() -> part(id).isDisplayed());
        part(id).sendKeys(Keys.ENTER);
    }

    private static void photograph(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }

    @Test
    void anExampleRunsAndItsLinkReopensIt() throws IOException {
        choose("A plate with a hole");
        editor().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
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
        String problem = text();
        type(problem.replace("lap(u) = 1", "lap(u) = sinn(x)"));
        awaitText("faults", "Did you mean 'sin'?");
        assertThat(browser.findElement(By.className("cm-lintRange-error")).getText())
                .isEqualTo("sinn");
        photograph("fault");
        type(problem.replace("Flow in a square duct", "<img src=x> it's"));
        press("run");
        awaitText("job-title", "<img src=x> it's");
        browser.executeScript("navigator.clipboard.writeText = async (text) => { window.copied = text; }");
        press("curl");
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
        press("run");
        Client.await(() -> part("residuals").isDisplayed() && part("progress").isDisplayed());
        press("cancel");
        awaitText("job-status", "cancelled");
    }

    @Test
    void aJobIsFollowedToItsEndThoughItsStreamIsRefused() {
        browser.executeScript(
                "const Real = EventSource; window.EventSource = class extends Real { constructor(url) { super(url.replace('/events', '/refused')); } }");
        try {
            choose("A plate with a hole");
            press("run");
            awaitText("hover", "u(0, 0) = –");
            awaitText("job-status", "succeeded");
        } finally {
            browser.executeScript("window.EventSource = Object.getPrototypeOf(EventSource)");
        }
    }

    @Test
    void slicesAndSnapshotsCanBeScrubbedAndPlayed() throws IOException {
        choose("A heated cube");
        press("run");
        awaitText("slice-at", "z = 0.5");
        part("slice").sendKeys(Keys.END);
        awaitText("slice-at", "z = 1");
        part("normal").sendKeys("x");
        awaitText("slice-at", "x = 0.5");
        photograph("slice");
        choose("A slide tsunami in a fjord");
        press("run");
        awaitText("time-at", "t = 240");
        awaitText("gauge-chart", "eta at village");
        assertThat(part("race").isDisplayed() || part("sweep").isDisplayed()).isFalse();
        part("time").sendKeys(Keys.HOME);
        awaitText("time-at", "t = 0");
        press("play");
        Client.await(() -> Double.parseDouble(part("time-at").getText().substring(4)) >= 90);
        part("theme").click();
        photograph("dark");
        part("theme").click();
    }

    @Test
    void solversRaceOmegaIsSweptAndTheGridRefined() throws IOException {
        choose("SOR by the book");
        press("race");
        awaitText("study-message", "Best: ");
        assertThat(part("study-chart").getText()).contains("cg + milu", "multigrid");
        photograph("race");
        part("against").sendKeys("time");
        awaitText("study-chart", "seconds");
        press("sweep");
        awaitText("study-message", "Best: ω = 1.85");
        photograph("sweep");
        choose("A disc");
        press("refine");
        awaitText("study-message", "The differences fall with order");
        assertThat(part("jobs").findElements(By.partialLinkText("A disc"))).hasSize(1);
    }

    @Test
    void aNarrowScreenNeedsNoSidewaysScrolling() throws IOException {
        choose("A Burgers shock");
        press("run");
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

    @Test
    void keysAndFunctionsAreCompletedAndTheEquationIsTypeset() {
        choose("Flow in a square duct");
        Client.await(() -> part("typeset").getText().contains("∇"));
        type("{");
        editor().sendKeys(Keys.chord(Keys.CONTROL, Keys.END), "equ");
        awaitText("problem", "equation");
        Client.await(() -> {
            browser.executeAsyncScript(
                    "import('@codemirror/autocomplete').then((it) => import('@codemirror/view').then((of) => arguments[0](it.acceptCompletion(of.EditorView.findFromDOM(document.querySelector('.cm-editor'))))))");
            return text().equals("{\"equation\": ");
        });
        editor().sendKeys("\"hyp");
        awaitText("problem", "hypot");
        editor().sendKeys(Keys.ESCAPE, Keys.TAB);
        assertThat(browser.switchTo().activeElement()).isNotEqualTo(editor());
    }

    @Test
    void aSliderRerunsAQuickJobWithItsEstimateAndALinkCarriesTheProblem() throws IOException {
        choose("Flow in a square duct");
        type(
                "{\"name\": \"Größe\", \"grid\": {\"x\": {\"from\": 0, \"to\": 1, \"points\": 41}, \"y\": {\"from\": 0, \"to\": 1, \"points\": 41}},\n\"parameters\": {\"q\": 2}, \"equation\": \"-lap(u) = q\", \"boundary\": {\"default\": \"u = 0\"}}");
        Client.await(() -> part("sliders").getText().startsWith("q"));
        part("slider-0").sendKeys(Keys.END);
        awaitText("quantities", "Inflow of u at xmin -5");
        assertThat(part("quantities").getText()).contains("mostly from the grid");
        Client.await(() -> part("contours").isDisplayed());
        part("contours").sendKeys(Keys.SPACE);
        part("cut").sendKeys("across");
        awaitText("cut-chart", "u at y = 0.5");
        photograph("trust");
        part("cut").sendKeys(Keys.HOME);
        browser.executeScript("navigator.clipboard.writeText = async (text) => { window.copied = text; }");
        press("share");
        awaitText("notice", "Copied");
        String shared = text();
        String link = (String) browser.executeScript("return window.copied");
        type("{}");
        browser.get(link);
        Client.await(() -> text().equals(shared));
        assertThat(shared).contains("\"q\": 20");
    }

    @Test
    void aRunWithoutSnapshotsIsDrawnAsItGoes() {
        choose("Flow in a square duct");
        type(Problems.json(
                Problems.box(2, 300),
                "'equation':'u_tt=lap(u)','initial':'exp(-99*(x^2+y^2))'",
                Problems.CLOSED,
                Problems.time("'end':2000")));
        press("run");
        awaitText("time-at", "Running: t = ");
        String first = part("time-at").getText();
        Client.await(
                () -> !part("time-at").getText().equals(first) && part("heat").isDisplayed());
        press("cancel");
        awaitText("job-status", "cancelled");
    }

    @Test
    void modesArePagedThrough() throws IOException {
        choose("Modes of an L-shaped drum");
        photograph("gallery");
        press("run");
        awaitText("time-at", "Mode 0: λ = 9.64");
        press("next");
        awaitText("time-at", "Mode 1: λ = 15.19");
        photograph("modes");
    }

    @Test
    void aFileIsShownAsItWasReadAndPutIntoTheProblem(@TempDir Path folder) throws IOException {
        choose("Flow in a square duct");
        part("file")
                .sendKeys(Files.writeString(
                                folder.resolve("bed.asc"),
                                "ncols 3\nnrows 2\nxllcenter -1\nyllcenter -1\ncellsize 2\n1 2 3\n4 5 6\n")
                        .toString());
        awaitText("upload-message", "It is now the parameter data");
        Client.await(() -> part("upload-picture").isDisplayed());
        assertThat(text()).contains("\"dataset\"");
        photograph("upload");
        press("close-upload");
    }
}
