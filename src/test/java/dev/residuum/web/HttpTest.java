package dev.residuum.web;

import static dev.residuum.Problems.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.formula.Names;
import dev.residuum.format.ProblemReader;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The conventions of HTTP, as browsers, proxies and plain clients rely on them. */
class HttpTest {
    private static final String BROWSER = "User-Agent: Mozilla/5.0 (X11; Linux x86_64)";
    private static Service service;
    private static Client api;

    @BeforeAll
    static void start(@TempDir Path data) {
        service = new Service(data, "allowed-hosts=lab,*.lab.example", "limits.body-size=1MB");
        api = service.client;
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                BROWSER,
                "Origin: http://rebound.example",
                "Accept-Language: *",
                "Referer: http://rebound.example/"
            })
    void aBrowserUnderAStrangeNameIsRefused(String mark) throws IOException {
        assertThat(api.raw(
                        "GET /api/v1/jobs",
                        "Host: rebound.example",
                        mark,
                        "X-Forwarded-Proto: https",
                        "X-Forwarded-Host: localhost"))
                .startsWith("HTTP/1.1 403")
                .contains("application/problem+json");
        assertThat(api.raw("DELETE /api/v1/jobs/1", "Host: rebound.example", mark))
                .startsWith("HTTP/1.1 403")
                .contains("residuum.allowed-hosts");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost:8080",
                "app.localhost",
                "127.0.0.1",
                "[::1]:8080",
                "192.0.2.7",
                "LAB:8080",
                "pde.lab.example"
            })
    void aBrowserMayUseAddressesAndWantedNames(String host) throws IOException {
        assertThat(api.raw("GET /api/v1/jobs", "Host: " + host, BROWSER, "Origin: http://" + host))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void otherClientsMayUseAnyName() throws IOException {
        assertThat(List.of(
                        api.raw("GET /actuator/prometheus", "Host: residuum:8080", "User-Agent: Prometheus/3.5.0"),
                        api.raw(
                                "GET /api/v1/jobs",
                                "Host: any.example",
                                "User-Agent: node",
                                "Accept-Language: *",
                                "Sec-Fetch-Mode: cors"),
                        api.raw(
                                "GET /api/v1/jobs",
                                "Host: any.example",
                                "User-Agent: Mozilla/5.0 (Windows NT 10.0) PowerShell/7.4.0")))
                .allMatch(reply -> reply.startsWith("HTTP/1.1 200"));
    }

    @Test
    void aPageBehindATlsProxyIsOnItsOwnOrigin() throws IOException {
        String post = "POST /api/v1/jobs/1/cancel";
        assertThat(List.of(
                        api.raw(
                                post,
                                "Host: pde.example",
                                BROWSER,
                                "Origin: https://pde.example",
                                "X-Forwarded-Proto: https"),
                        api.raw(
                                post,
                                "Host: backend:8080",
                                BROWSER,
                                "Origin: https://pde.example:8443",
                                "X-Forwarded-Proto: https",
                                "X-Forwarded-Host: pde.example",
                                "X-Forwarded-Port: 8443"),
                        api.raw(
                                post,
                                "Host: backend",
                                BROWSER,
                                "Origin: https://pde.example",
                                "Forwarded: for=192.0.2.7;proto=https;host=\"pde.example\""),
                        api.raw(
                                "GET /api/v1/jobs/1",
                                "Host: pde.example",
                                BROWSER,
                                "Sec-Fetch-Site: same-origin",
                                "X-Forwarded-Proto: https")))
                .allMatch(reply -> reply.contains("There is no job"));
        assertThat(api.raw(post, "Host: pde.example", "Origin: https://other.example", "X-Forwarded-Proto: https"))
                .startsWith("HTTP/1.1 403")
                .contains("application/problem+json", "residuum.cors-origins");
    }

    @Test
    void everyMemberOfAGzipBodyIsReadHoweverLateItComes() throws IOException, InterruptedException {
        byte[] first = ApiTest.gzip("1,2\n3,4\n".getBytes(StandardCharsets.UTF_8));
        byte[] second = ApiTest.gzip("5,6\n".getBytes(StandardCharsets.UTF_8));
        for (int sent : new int[] {second.length, 5}) {
            try (Socket socket = api.begin("POST /api/v1/datasets", "Content-Length: " + (first.length + sent))) {
                socket.getOutputStream().write(first);
                Thread.sleep(300);
                socket.getOutputStream().write(second, 0, sent);
                assertThat(Client.finish(socket)).contains(sent == second.length ? "[3,2]" : "cut short");
            }
        }
    }

    @Test
    void aClientThatSendsAllBeforeItReadsGetsItsRefusal() throws IOException {
        try (Socket socket = api.begin("POST /api/v1/datasets", "Content-Length: 40000000")) {
            socket.getOutputStream().write(new byte[40_000_000]);
            assertThat(Client.finish(socket)).startsWith("HTTP/1.1 413").contains("residuum.limits.body-size");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /api/v1/jobs/a;b",
                "GET //api/v1/jobs",
                "GET /api/v1/jobs/a%2Fb",
                "GET /api/v1/jobs/{id}",
                "GET /../x",
                "TRACE /api/v1/jobs",
                "BREW /api/v1/jobs",
                "GET /error",
                "GET /WEB-INF/x"
            })
    void whatTheContainerRefusesIsAProblemToo(String requestLine) throws IOException {
        assertThat(api.raw(requestLine)).startsWith("HTTP/1.1 4").contains("application/problem+json", "\"errors\":[");
    }

    @Test
    void aReplyThatCannotBeAcceptedMakesNothing() {
        String before = api.get("jobs?limit=1").at("/items/0/id");
        assertThat(Stream.of(
                                api.post("jobs", Client.DUCT, "Accept", "text/csv"),
                                api.post("jobs", Client.DUCT, "Accept", "nonsense"),
                                api.post(
                                        "studies",
                                        json("'problem':" + Client.DUCT, "'solvers':[{}]"),
                                        "Accept",
                                        "text/csv"))
                        .map(Client.Reply::status))
                .containsExactly(406, 400, 406);
        assertThat(api.get("jobs?limit=1").at("/items/0/id")).isEqualTo(before);
    }

    @Test
    void aStudyWithTheSameKeyRunsOnce() {
        String study = json("'problem':" + Client.DUCT, "'solvers':[{},{}]");
        assertThat(IntStream.range(0, 6)
                        .parallel()
                        .mapToObj(i -> api.post("studies", study + " ".repeat(i), "Idempotency-Key", "race")
                                .header("Location"))
                        .distinct())
                .hasSize(1)
                .doesNotContainNull();
        assertThat(api.post("studies", study.replace("{},", ""), "Idempotency-Key", "race")
                        .at("/detail"))
                .contains("a different study");
    }

    @Test
    void everyMethodHasItsSeriesBeforeItsFirstJob() {
        Supplier<List<String>> series = () -> api.get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.startsWith("solver_"))
                .toList();
        List<String> before = series.get();
        assertThat(before)
                .hasSizeLessThan(6000)
                .contains(
                        "solver_jobs_total{equation=\"poisson\",method=\"sip\",status=\"failed\"} 0.0",
                        "solver_wall_time_seconds_count{equation=\"conservation-law\",method=\"muscl\"} 0");
        for (JsonNode example : api.get("examples").json().get("items")) {
            String method = api.post("plans", example.get("problem").toString()).at("/method");
            assertThat(before)
                    .contains("solver_jobs_total{equation=\""
                            + Names.of(ProblemReader.read(example.get("problem").toString())
                                    .equation()
                                    .type()) + "\",method=\"" + method
                            + "\",status=\"cancelled\"} 0.0");
        }
    }
}
