package dev.residuum.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node on SQLite, without the vector module, that dies. */
class CrashTest {
    @Test
    void aNodeThatWasPausedGoesOnWithItsOwnJobs(@TempDir Path data) throws IOException, InterruptedException {
        try (Node node = new Node(data, "max-attempts=1")) {
            Client api = node.client;
            String job = api.submit(Client.ENDLESS);
            api.awaitStatus(job, "running");
            String started = api.get(job).at("/startedAt");
            node.signal("STOP");
            Thread.sleep(10_000);
            node.signal("CONT");
            Client.Reply later = api.get(job + "?wait=3");
            assertThat(List.of(later.at("/status"), later.at("/startedAt"))).containsExactly("running", started);
        }
    }

    @Test
    void nothingAcceptedIsLostAndAJobThatKeepsKillingItsNodeFails(@TempDir Path data) throws IOException {
        try (Node node = new Node(data, "max-attempts=1")) {
            Client api = node.client;
            assertThat(api.get("/actuator/info").at("/kernels")).isEqualTo("scalar");
            String finished = api.solved(Client.DUCT);
            byte[] result = api.get(finished + "/result").bytes();
            List<String> endless = List.of(api.submit(Client.ENDLESS), api.submit(Client.ENDLESS));
            endless.forEach(job -> api.awaitStatus(job, "running"));

            node.terminate();
            node.start();
            endless.forEach(job -> Client.await(
                    () -> !api.get(job + "/residuals").json().get("residuals").isEmpty()));
            assertThat(api.get(endless.get(0)).at("/status"))
                    .as("an orderly stop is no crash")
                    .isEqualTo("running");

            String waiting = api.submit(Client.DUCT.replace("\"cg\"", "\"cg\",\"maxIterations\":1e9"));
            node.kill();
            Instant killed = Instant.now();
            node.start();
            assertThat(api.get(finished + "/result").bytes()).isEqualTo(result);
            Supplier<List<String>> restarted = () -> endless.stream()
                    .filter(job -> Instant.parse(api.get(job).at("/startedAt")).isAfter(killed))
                    .toList();
            Client.await(() -> !restarted.get().isEmpty());
            assertThat(api.get(endless.get(1) + "?wait=2").at("/status")).isEqualTo("running");
            assertThat(restarted.get()).as("suspects run one at a time").containsExactly(endless.get(0));

            node.kill();
            node.start();
            assertThat(api.get(endless.get(0) + "?wait=60").at("/summary/message"))
                    .contains("died 2 time");
            Client.await(() -> restarted.get().size() == 2);
            assertThat(api.get(endless.get(1) + "?wait=1").at("/status"))
                    .as("its neighbour is not blamed")
                    .isEqualTo("running");
            api.delete(endless.get(1));
            assertThat(api.get(waiting + "?wait=60").at("/status")).isEqualTo("succeeded");
        }
    }
}
