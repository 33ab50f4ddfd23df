package dev.residuum.web;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.web.Client.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Keys, limits and expiry, each on a service that is set up for it. */
class GuardsTest {
    @TempDir
    Path data;

    @Test
    void withKeysAClientSeesOnlyItsOwn() {
        try (Service service = new Service(
                data, "api-keys.one=first-key", "api-keys.two=second-key", "cors-origins=https://front.example")) {
            Client one = new Client(service.client.port(), "first-key");
            Client two = new Client(service.client.port(), "second-key");
            String job = one.solved(Client.DUCT);
            String study = one.post("studies", json("'problem':" + Client.DUCT, "'solvers':[{}]"))
                    .header("Location");
            String matrix = json(equation(
                    "linear-system",
                    "'rhs':1,'matrix':{'dataset':'"
                            + one.post("datasets", "1 0\n0 1").at("/id") + "'}"));
            assertThat(Stream.of(service.client, new Client(one.port(), "wrong"))
                            .map(stranger -> stranger.get(job).status()))
                    .containsOnly(401);
            assertThat(Stream.of(
                                    two.get(job),
                                    two.get(job + "/result"),
                                    two.get(job + "/events"),
                                    two.get(job + "/problem"),
                                    two.post(job + "/cancel", ""),
                                    two.delete(job),
                                    two.get(study),
                                    two.delete(study))
                            .map(Reply::status))
                    .containsOnly(404);
            assertThat(two.get("jobs").json().get("items")).isEmpty();
            assertThat(List.of(
                            two.post("plans", matrix).status(),
                            one.post("plans", matrix).status()))
                    .containsExactly(404, 200);
            assertThat(two.post(
                                    "plans",
                                    json(
                                            box(2, 5),
                                            diffusion("'source':{'job':'" + job.substring(job.lastIndexOf('/') + 1)
                                                    + "'}"),
                                            ZERO))
                            .status())
                    .isEqualTo(404);
            assertThat(service.client
                            .get(job + "/events?access_token=first-key")
                            .text())
                    .contains("event: done");
            assertThat(service.client
                            .send("HEAD", job + "/result?access_token=first-key", new byte[0])
                            .status())
                    .isEqualTo(200);
            assertThat(service.client
                            .send(
                                    "OPTIONS",
                                    "jobs",
                                    new byte[0],
                                    "Origin",
                                    "https://front.example",
                                    "Access-Control-Request-Method",
                                    "POST",
                                    "Access-Control-Request-Headers",
                                    "authorization")
                            .header("Access-Control-Allow-Headers"))
                    .isEqualTo("authorization");
            assertThat(service.client.get("/actuator/health").status()).isEqualTo(200);
            assertThat(one.get(job, "Origin", "https://front.example").header("Access-Control-Allow-Origin"))
                    .isEqualTo("https://front.example");
            assertThat(one.post("jobs", Client.DUCT, "Origin", "https://other.example")
                            .status())
                    .isEqualTo(403);
        }
    }

    @Test
    void overloadIsRefusedOrWaits() throws IOException {
        try (Service service = new Service(
                data,
                "limits.queue=1",
                "limits.listeners=1",
                "limits.body-size=10KB",
                "limits.memory=20MB",
                "limits.steps=1000",
                "limits.snapshots=5")) {
            Client api = service.client;
            String first = api.submit(Client.ENDLESS);
            api.awaitStatus(first, "running");
            String second = api.submit(Client.ENDLESS);
            Reply full = api.post("jobs", Client.DUCT);
            assertThat(List.of(full.status(), full.header("Retry-After"))).containsExactly(429, "5");
            assertThat(api.get(second + "?wait=1").at("/status"))
                    .as("a thread is free, but not the memory")
                    .isEqualTo("queued");
            try (Stream<Client.Event> listening = api.events(first)) {
                assertThat(listening.iterator().next().name()).isEqualTo("status");
                assertThat(api.get(first + "/events").status()).isEqualTo(429);
            }
            assertThat(api.post("jobs", " ".repeat(20_000)).status()).isEqualTo(413);
            assertThat(api.send("POST", "datasets", ApiTest.gzip(new byte[5_000_000]))
                            .status())
                    .isEqualTo(413);
            assertThat(api.post("plans", json(box(2, 2000), diffusion(""), ZERO))
                            .at("/detail"))
                    .contains("a job may have 18.4 MB");
            assertThat(api.post("plans", json(box(1, 5), diffusion(""), ZERO, time("'end':1,'step':1e-4")))
                            .at("/detail"))
                    .contains("the limit is 1000");
            assertThat(api.post("plans", json(box(1, 5), diffusion(""), ZERO, time("'end':1,'snapshots':6")))
                            .at("/detail"))
                    .contains("from 1 to 5");
            api.delete(first);
            api.awaitStatus(second, "running");
        }
    }

    @Test
    void aJobEndsAtTheWallTimeAndThenExpiresWithItsFiles() {
        try (Service service = new Service(data, "limits.wall-time=1s", "retention=3s")) {
            Client api = service.client;
            api.post("datasets", "1 2 3");
            String job = api.submit(Client.ENDLESS);
            assertThat(api.get(job + "?wait=60").at("/summary/reason")).isEqualTo("time-limit");
            assertThat(api.get(job + "/probe?x=0.5&y=0.5")
                            .json()
                            .at("/fields/u")
                            .asDouble())
                    .isPositive();
            Client.await(() -> api.get(job).status() == 404
                    && data.resolve("results").toFile().list().length
                                    + data.resolve("datasets").toFile().list().length
                            == 0);
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void theDiskIsBoundedAndAFailedWriteIsClearAndPasses(CapturedOutput log) throws IOException {
        try (Service service = new Service(data, "max-disk=200KB")) {
            Client api = service.client;
            String problem = json(box(2, 101), diffusion("'source':1"), ZERO);
            Path obstacle = Files.createFile(data.resolve("results"));
            assertThat(api.post("jobs?wait=60", problem).at("/summary/message"))
                    .contains("could not be stored")
                    .doesNotContain(data.toString());
            assertThat(log.getAll()).contains("could not store its result", obstacle.toString());
            Files.delete(obstacle);
            List<String> jobs =
                    Stream.generate(() -> api.solved(problem)).limit(3).toList();
            Client.await(() -> api.get(jobs.get(0)).status() == 404);
            assertThat(api.get(jobs.get(2) + "/result").status()).isEqualTo(200);
        }
    }
}
