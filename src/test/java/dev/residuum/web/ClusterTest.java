package dev.residuum.web;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes that form one service through PostgreSQL. */
class ClusterTest {
    private static final String SLOW = json(
            box(2, 201), diffusion("'source':1"), ZERO, time("'end':0.06,'step':5e-6,'scheme':'ftcs','snapshots':4"));

    @Test
    void anyNodeServesAnyJobAndAPausedNodeCannotOverwriteItsSuccessor(@TempDir Path data)
            throws IOException, SQLException {
        try (Postgres postgres = Postgres.start()) {
            postgres.execute("CREATE DATABASE residuum");
            postgres.turnBackClock("residuum", 60);
            try (Node front = new Node(data, postgres.settings("residuum", "api"));
                    Node first = new Node(data, postgres.settings("residuum", "worker"))) {
                Client api = front.client;
                assertThat(first.client.get("jobs").status()).isEqualTo(404);
                assertThat(api.events(api.submit(Client.DUCT))
                                .map(Client.Event::name)
                                .distinct())
                        .containsExactly("status", "residual", "done");
                cancelsAcrossNodes(api);
                assertThatThrownBy(() -> new Service(data))
                        .rootCause()
                        .hasMessageContaining("a database that is not in it");
                assertThatThrownBy(() -> new Service(data.resolve("unshared"), postgres.settings("residuum", "worker")))
                        .rootCause()
                        .hasMessageContaining("holds none of the database's results");

                String job = api.submit(SLOW);
                Client.await(() -> api.get(job + "/result").status() == 200);
                first.signal("STOP");
                assertThat(api.get(job).at("/status")).isEqualTo("running");
                try (Node second = new Node(data, postgres.settings("residuum", "all"))) {
                    String finished = api.get(job + "?wait=90").text();
                    assertThat(finished).contains("\"succeeded\"");
                    byte[] result =
                            second.client.get(job + "/result?format=netcdf").bytes();
                    first.signal("CONT");
                    Client.await(() -> !Files.exists(
                            data.resolve("results").resolve(api.get(job).at("/id") + ".1")));
                    leavesALiveJobAlone(api);
                    second.kill();
                    api.solved(Client.DUCT);
                    assertThat(api.get(job).text()).isEqualTo(finished);
                    assertThat(api.get(job + "/result?format=netcdf").bytes()).isEqualTo(result);
                }
                outlivesAnOutage(postgres, api);
            }
        }
    }

    private static void cancelsAcrossNodes(Client api) {
        List<String> jobs =
                Stream.generate(() -> api.submit(Client.ENDLESS)).limit(3).toList();
        jobs.subList(0, 2).forEach(job -> api.awaitStatus(job, "running"));
        Client.await(() ->
                !api.get(jobs.get(0) + "/residuals").json().get("residuals").isEmpty());
        api.post(jobs.get(0) + "/cancel", "");
        api.awaitStatus(jobs.get(2), "running");
        assertThat(Instant.parse(api.get(jobs.get(2)).at("/startedAt")))
                .as("the database's clock")
                .isBefore(Instant.now().minusSeconds(50));
        jobs.forEach(api::delete);
    }

    /** Both workers' clocks are a minute ahead of the database's. */
    private static void leavesALiveJobAlone(Client api) {
        String job = api.submit(Client.ENDLESS);
        api.awaitStatus(job, "running");
        String started = api.get(job).at("/startedAt");
        assertThat(api.get(job + "?wait=10").at("/startedAt")).isEqualTo(started);
        api.delete(job);
    }

    private static void outlivesAnOutage(Postgres postgres, Client api) throws SQLException {
        String job = api.submit(SLOW);
        api.awaitStatus(job, "running");
        String started = api.get(job).at("/startedAt");
        Stream<Client.Event> listening = api.events(job);
        postgres.execute("ALTER DATABASE residuum ALLOW_CONNECTIONS false");
        postgres.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = 'residuum'");
        assertThat(List.of(api.post("jobs", Client.DUCT).status(), api.get(job).status()))
                .containsOnly(503);
        assertThat(api.get("/actuator/prometheus").text()).contains("solver_jobs_queued NaN", "solver_jobs_total");
        Client.Reply postponed = api.get(job + "/events");
        assertThat(List.of(postponed.status(), postponed.header("Content-Type")))
                .containsExactly(200, "text/event-stream");
        assertThat(postponed.text()).contains("retry: ");
        postgres.execute("ALTER DATABASE residuum ALLOW_CONNECTIONS true");
        Client.Event last = listening.reduce((earlier, later) -> later).orElseThrow();
        assertThat(List.of(
                        last.name(),
                        last.data().get("status").asString(),
                        last.data().get("startedAt").asString()))
                .containsExactly("done", "succeeded", started);
    }
}
