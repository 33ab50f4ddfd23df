package dev.residuum.web;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Problems;
import dev.residuum.format.Dataset;
import dev.residuum.web.Client.Event;
import dev.residuum.web.Client.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ApiTest {
    private static final String HEATING = json(
            "'name':'a \\'b\\'\\r\\n<c>'",
            box(3, 5),
            diffusion("'source':1"),
            CLOSED,
            "'initial':'0'",
            time("'end':2,'step':0.5,'snapshots':3,'gauges':[{'name':'=cmd,1','x':0,'y':0.3,'z':1}]"));

    private static Service service;
    private static Client api;

    @BeforeAll
    static void start(@TempDir Path data) {
        service = new Service(data);
        api = service.client;
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void aProblemGoesFromPostToGrid() {
        Reply job = api.post("jobs?wait=60", Client.DUCT, "Content-Type", "application/x-www-form-urlencoded");
        assertThat(job.status()).isEqualTo(200);
        assertThat(job.json().at("/summary/unknowns").asInt()).isEqualTo(31 * 15);
        JsonNode result = api.get(job.at("/links/result")).json();
        assertThat(result.at("/axes/x").size()).isEqualTo(33);
        assertThat(result.at("/fields/u/8/16").asDouble())
                .isCloseTo(0.2947, within(1e-3))
                .isEqualTo(job.json().at("/summary/fields/u/max").asDouble());
        assertThat(api.get(job.at("/links/problem")).text()).isEqualTo(Client.DUCT);
        assertThat(api.delete(job.at("/links/self")).status()).isEqualTo(204);
        assertThat(api.get(job.at("/links/result")).status()).isEqualTo(404);
    }

    @Test
    void everyFormatHoldsTheSameValues() throws IOException {
        String job = api.solved(
                json(grid(axis(0, 4, 5), axis(0, 2, 3), "'inside':'x<3.5'"), diffusion(""), exactly("x+10*y")));
        assertThat(new Dataset(api.get(job + "/result", "Accept", "application/x-npy")
                                .bytes())
                        .array(null)
                        .values())
                .usingComparatorWithPrecision(1e-6)
                .startsWith(0, 1, 2, 3, Double.NaN, 10, 11);
        assertThat(api.get(job + "/result?format=CSV&stride=2").text())
                .isEqualTo("x,y,u\n0.0,0.0,0.0\n2.0,0.0,2.0\n4.0,0.0,\n0.0,2.0,20.0\n2.0,2.0,22.0\n4.0,2.0,\n");
        assertThat(api.get(job + "/result?y=2").json().at("/fields/u").toString())
                .isEqualTo("[20.0,21.0,22.0,23.0,null]");
        byte[] netcdf = api.get(job + "/result?format=netcdf").bytes();
        assertThat(ByteBuffer.wrap(netcdf).getDouble(netcdf.length - 16)).isEqualTo(23);
        byte[] vtk = api.get(job + "/result?format=vtk").bytes();
        assertThat(ByteBuffer.wrap(vtk).getDouble(vtk.length - 17)).isEqualTo(23);
        assertThat(ImageIO.read(new ByteArrayInputStream(
                                        api.get(job + "/result?format=png").bytes()))
                                .getRGB(141, 366)
                        & 0xffffff)
                .isEqualTo(0x440154);
        assertThat(api.get(job + "/probe?x=1.25&y=0.5").json().at("/fields/u").asDouble())
                .isCloseTo(6.25, within(1e-6));
        assertThat(api.get(job + "/probe?x=4&y=1").text()).contains("\"u\":null");
        assertThat(api.get(job + "/probe?x=9&y=1").at("/errors/0/pointer")).isEqualTo("/x");
        assertThat(api.get(
                                job + "/result",
                                "If-None-Match",
                                api.get(job + "/result").header("ETag"))
                        .status())
                .isEqualTo(304);
    }

    @Test
    void eachFieldIsSentAsANpyFileOfItsOwn() {
        String job = api.solved(json(
                grid(axis(0, 2, 3), axis(0, 3, 4)),
                Problems.equation("system", "'fields':{'a':{" + exactly("x") + "},'b':{" + exactly("x+10*y") + "}}")));
        for (String field : List.of("a", "b")) {
            Reply whole = api.get(job + "/result?format=npy&field=" + field);
            assertThat(new Dataset(whole.bytes()).array(null).shape()).containsExactly(4, 3);
            assertThat(new Dataset(whole.bytes()).array(null).values()[11]).isEqualTo(field.equals("a") ? 2 : 32);
            assertThat(api.send("HEAD", job + "/result?format=npy&field=" + field, new byte[0])
                            .header("Content-Length"))
                    .isEqualTo("" + whole.bytes().length);
        }
        assertThat(new Dataset(api.get(job + "/result?format=npy&field=b&stride=2")
                                .bytes())
                        .array(null)
                        .values())
                .containsExactly(0, 2, 20, 22);
    }

    @Test
    void snapshotsSlicesAndGaugesAreServedAndUserTextStaysText() {
        String job = api.solved(HEATING);
        Reply slice = api.get(job + "/result?snapshot=1&z=0.5");
        assertThat(slice.json().at("/times").toString()).isEqualTo("[0.0,1.0,2.0]");
        assertThat(slice.json().at("/fields/u/4/4").asDouble()).isCloseTo(1, within(1e-7));
        assertThat(slice.header("Content-Disposition")).isEqualTo("inline; filename=\"a-b-c.json\"");
        assertThat(api.get(job + "/gauges?format=csv").text())
                .startsWith("time,\"'=cmd,1\"\n0.0,0.0\n0.5,")
                .hasLineCount(6);
        assertThat(api.get(job + "/gauges").json().at("/gauges/=cmd,1/u/4").asDouble())
                .isCloseTo(2, within(1e-7));
        assertThat(api.events(job)
                        .filter(event -> event.name().equals("step"))
                        .map(event -> event.data().get("time").asDouble()))
                .containsExactly(0.5, 1.0, 1.5, 2.0);
    }

    @Test
    void snapshotsCanBeFetchedWhileTheJobRuns() {
        String job = api.submit(json(
                box(2, 101),
                diffusion("'source':1"),
                ZERO,
                time("'end':900,'step':1e-5,'scheme':'ftcs','snapshots':[0.001,800]")));
        Client.await(() -> api.get(job + "/result").status() == 200
                && api.get(job).json().at("/progress/fraction").asDouble() > 0);
        assertThat(api.get(job + "/result?snapshot=1").status()).isEqualTo(409);
        assertThat(api.post(job + "/cancel", "").at("/status")).isEqualTo("cancelled");
    }

    @Test
    void aLateListenerGetsTheHistoryAndCanResume() {
        String job = api.solved(Client.DUCT);
        List<Event> all = api.events(job).toList();
        int iterations = api.get(job).json().at("/summary/iterations").asInt();
        assertThat(all.stream().map(Event::name).distinct()).containsExactly("status", "residual", "done");
        assertThat(all).hasSize(iterations + 2).extracting(Event::id).isSorted().doesNotHaveDuplicates();
        assertThat(api.events(job, "Last-Event-ID", "" + all.get(5).id()))
                .containsExactlyElementsOf(all.subList(6, all.size()));
        assertThat(api.get(
                                job + "/events",
                                "Last-Event-ID",
                                "" + all.get(iterations + 1).id())
                        .status())
                .isEqualTo(204);
        assertThat(api.get(job + "/residuals?format=csv").text())
                .startsWith("iteration,residual,seconds")
                .hasLineCount(iterations + 1);
    }

    @Test
    void aMillionIterationsAreThinnedButKeepTheirEnds() {
        String job = api.submit(json(
                box(1, 5),
                diffusion("'source':1"),
                ZERO,
                solver("'method':'jacobi','omega':1e-9,'maxIterations':1000000")));
        List<Long> live = api.events(job)
                .filter(event -> event.name().equals("residual"))
                .map(event -> event.data().get("iteration").asLong())
                .toList();
        assertThat(live)
                .hasSizeLessThan(12_000)
                .startsWith(1L)
                .endsWith(1_000_000L)
                .isSorted();
        assertThat(api.get(job + "/residuals").json().get("residuals").size()).isLessThan(1100);
        assertThat(api.get(job).at("/summary/reason")).isEqualTo("max-iterations");
        assertThat(api.get(job + "/result").status()).isEqualTo(200);
    }

    @Test
    void outerIterationsAreToldFromInnerOnes() {
        String job = api.solved(api.get("examples/bratu").text());
        assertThat(api.get(job + "/residuals")
                        .json()
                        .get("residuals")
                        .valueStream()
                        .filter(entry -> entry.get("level").asString().equals("nonlinear"))
                        .count())
                .isEqualTo(
                        api.get(job).json().at("/summary/nonlinearIterations").asLong())
                .isPositive();
    }

    @Test
    void cancellingEndsTheStreamAndFreesTheThreadWhileSmallJobsNeverWait() {
        List<String> jobs =
                Stream.generate(() -> api.submit(Client.ENDLESS)).limit(3).toList();
        jobs.subList(0, 2).forEach(job -> api.awaitStatus(job, "running"));
        api.solved(Client.DUCT);
        assertThat(api.get(jobs.get(2)).at("/status")).isEqualTo("queued");
        assertThat(api.get(jobs.get(0) + "/result").status()).isEqualTo(409);
        Iterator<Event> events = api.events(jobs.get(0)).iterator();
        assertThat(List.of(events.next().name(), events.next().name())).containsExactly("status", "residual");
        api.post(jobs.get(0) + "/cancel", "");
        List<Event> rest = new ArrayList<>();
        events.forEachRemaining(rest::add);
        assertThat(rest.get(rest.size() - 1).data().get("status").asString()).isEqualTo("cancelled");
        api.awaitStatus(jobs.get(2), "running");
        jobs.forEach(api::delete);
    }

    @Test
    void theListPagesFromTheNewest() {
        List<String> jobs =
                Stream.generate(() -> api.solved(Client.DUCT)).limit(3).toList();
        Reply page = api.get("jobs?limit=2&status=succeeded");
        assertThat(List.of(
                        page.at("/items/0/links/self"),
                        page.at("/items/1/links/self"),
                        api.get("jobs?cursor=" + page.at("/next")).at("/items/0/links/self")))
                .containsExactly(jobs.get(2), jobs.get(1), jobs.get(0));
    }

    @Test
    void anIdempotencyKeyHoldsUnderConcurrentRetries() {
        List<CompletableFuture<Reply>> retries = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> api.post("jobs", Client.DUCT, "Idempotency-Key", "k'; --"),
                        task -> new Thread(task).start()))
                .limit(12)
                .toList();
        assertThat(retries.stream().map(reply -> reply.join().at("/id")).distinct())
                .singleElement()
                .asString()
                .hasSize(32);
        assertThat(api.post("jobs", HEATING, "Idempotency-Key", "k'; --").status())
                .isEqualTo(422);
    }

    @Test
    void errorsAreProblemDetailsWithPointers() {
        Reply wrong =
                api.post("jobs", Client.DUCT.replace("method", "metod").replace("\"source\":1", "\"source\":\"2x\""));
        assertThat(wrong.status()).isEqualTo(422);
        assertThat(wrong.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(wrong.json().get("errors").findValuesAsString("pointer"))
                .containsExactlyInAnyOrder("/solver/metod", "/equation/source");
        assertThat(api.post("jobs", "{\n\"a\" 1}").at("/detail")).startsWith("The body is not JSON at line 2");
        Map.of(
                        "jobs/%27--",
                        404,
                        "nothing",
                        404,
                        "jobs?limit=x",
                        422,
                        "jobs?status=don",
                        422,
                        "jobs/x/probe?x=a",
                        422,
                        "plans",
                        405)
                .forEach((path, status) -> assertThat(
                                api.get(path).json().get("status").asInt())
                        .as(path)
                        .isEqualTo(status));
        assertThat(api.post("jobs", "[".repeat(100_000)).at("/detail")).contains("nests deeper");
    }

    @Test
    void aBodyMayBeUtf16OrGzipped() throws IOException {
        assertThat(api.send("POST", "plans", Client.DUCT.getBytes(StandardCharsets.UTF_16))
                        .at("/method"))
                .isEqualTo("cg");
        String matrix = api.send(
                        "POST",
                        "datasets",
                        gzip("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 2\n2 1 4\n"
                                .getBytes(StandardCharsets.UTF_8)))
                .at("/id");
        String rhs = api.post("datasets", "b\r\n1,5\r\n2\r\n").at("/id");
        String job = api.solved(json(
                equation("linear-system", "'matrix':{'dataset':'" + matrix + "'},'rhs':{'dataset':'" + rhs + "'}")));
        assertThat(api.get(job + "/result").json().at("/fields/u").toString()).isEqualTo("[0.5,0.75]");
        assertThat(api.post("datasets", "1,2,3\n4,5").status()).isEqualTo(422);
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
            zip.write(bytes);
        }
        return out.toByteArray();
    }

    @Test
    void aResultCanBeUploadedAsTheNextProblemsStart() {
        String start = api.send(
                        "POST",
                        "datasets",
                        api.get(api.solved(Client.DUCT) + "/result?format=npy").bytes())
                .at("/id");
        assertThat(api.get(api.solved(Client.DUCT.replaceFirst("\\{", "{\"initial\":{\"dataset\":\"" + start + "\"},")))
                        .json()
                        .at("/summary/iterations")
                        .asInt(-1))
                .isZero();
    }

    @Test
    void studiesCompareSolversAndSweepAValue() {
        assertThat(api.post(
                                "studies?wait=60",
                                json(
                                        "'problem':" + Client.DUCT,
                                        "'solvers':[{'method':'sor'},{'method':'jacobi','maxIterations':1}]"))
                        .json()
                        .findValuesAsString("status"))
                .containsExactly("succeeded", "succeeded", "failed");
        assertThat(api
                        .post(
                                "studies?wait=60",
                                json(
                                        "'problem':" + Client.DUCT,
                                        "'sweep':{'pointer':'/equation/source','values':[0,'2']}"))
                        .json()
                        .findValues("max")
                        .stream()
                        .map(max -> Math.round(100 * max.asDouble())))
                .containsExactly(0L, 59L);
        assertThat(api.post("studies", json("'problem':" + Client.DUCT, "'solvers':[{},{'omega':3}]"))
                        .at("/errors/0/pointer"))
                .isEqualTo("/solvers/1/omega");
        assertThat(api.post("studies", json("'problem':" + Client.DUCT, "'solvers':" + Collections.nCopies(101, "{}")))
                        .at("/detail"))
                .contains("the limit is 100");
    }

    @Test
    void refinementUsesTheObservedOrderAndSaysWhenThereIsNone() {
        Function<String, JsonNode> refine =
                problem -> api.post("studies?wait=60", json("'problem':" + problem, "'refine':{'levels':3}"))
                        .json();
        JsonNode upwind = refine.apply(
                json(box(1, 41), diffusion("'velocity':[1]"), exactly("exp(x)"), discretized("'convection':'upwind'")));
        assertThat(upwind.at("/refinement/observedOrder").asDouble()).isCloseTo(1, within(0.05));
        assertThat(upwind.at("/refinement/estimatedError").asDouble())
                .isCloseTo(upwind.at("/jobs/2/summary/fields/u/error/max").asDouble(), withinPercentage(3));
        assertThat(refine.apply(json(box(1, 11), diffusion("'source':'1/x^3'"), ZERO))
                        .at("/refinement/message")
                        .asString())
                .contains("do not converge");
    }

    @Test
    void aStudyIsCancelledAsOne() {
        String study = api.post(
                        "studies",
                        json("'problem':" + Client.ENDLESS, "'sweep':{'pointer':'/equation/source','values':[1,2,3]}"))
                .header("Location");
        assertThat(api.post(study + "/cancel", "").json().findValuesAsString("status"))
                .hasSize(4)
                .containsOnly("cancelled");
        api.delete(study);
        assertThat(api.get(study).status()).isEqualTo(404);
    }

    @Test
    void metricsAreTaggedByMethodAndActuatorShowsLittleElse() {
        api.solved(json(box(1, 12), equation("poisson", "'source':1"), ZERO, solver("'method':'banded-lu'")));
        String tags = "{equation=\"poisson\",method=\"banded-lu\"";
        Client.await(() -> api.get("/actuator/prometheus").text().contains("solver_wall_time_seconds_count" + tags));
        assertThat(api.get("/actuator/prometheus").text())
                .contains(
                        "solver_jobs_total" + tags + ",status=\"succeeded\"} 1.0",
                        "solver_iterations_total" + tags + "} 1.0",
                        "solver_unknowns_total" + tags + "} 10.0",
                        "solver_wall_time_seconds_bucket" + tags,
                        "solver_queue_wait_seconds_count" + tags,
                        "solver_jobs_queued ",
                        "solver_jobs_running ");
        assertThat(api.get("/actuator/info").at("/kernels")).startsWith("vector");
        assertThat(api.get("/actuator/env").status()).isEqualTo(404);
        assertThat(api.get("/swagger-ui/index.html").status()).isEqualTo(200);
        assertThat(api.get("methods").json().get("items").size()).isEqualTo(26);
    }

    @Test
    void theOpenApiFileIsTheServedDocument() throws IOException {
        Path file = Path.of("openapi/openapi.yaml");
        String served = api.get("/v3/api-docs.yaml").text();
        if (Boolean.getBoolean("openapi.write")) {
            Files.writeString(file, served);
        }
        assertThat(Files.readString(file))
                .as("run mvn test -Dtest=ApiTest -Dopenapi.write=true")
                .isEqualToNormalizingNewlines(served);
    }
}
