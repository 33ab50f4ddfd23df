package dev.residuum.web;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.format.result.NpyWriter;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One client's use never costs another its data, its place in the queue, or its turn. */
class FairnessTest {
    @TempDir
    Path data;

    private Service shared(String... settings) {
        return new Service(
                data,
                Stream.concat(Stream.of("api-keys.one=first", "api-keys.two=second"), Stream.of(settings))
                        .toArray(String[]::new));
    }

    private static Client.Reply upload(Client client, int kilobytes) {
        return client.send(
                "POST", "datasets", NpyWriter.bytes(new int[] {128 * kilobytes}, new double[128 * kilobytes]));
    }

    @Test
    void whatCannotFitIsRefusedAndOnlyAClientOverItsShareLosesResults() {
        String eightyKilobytes = json(box(2, 101), diffusion("'source':1"), ZERO);
        try (Service service = shared("max-disk=1000KB")) {
            Client one = service.client.with("first");
            Client two = service.client.with("second");
            List<String> modest =
                    Stream.generate(() -> one.solved(eightyKilobytes)).limit(3).toList();
            Client.Reply huge = upload(two, 1100);
            Client.Reply large = upload(two, 900);
            assertThat(List.of(
                            huge.status(),
                            large.status(),
                            two.post("jobs", json(box(2, 340), diffusion(""), ZERO))
                                    .status()))
                    .containsExactly(413, 507, 507);
            assertThat(List.of(huge.at("/detail"), large.at("/detail")))
                    .allMatch(detail -> detail.contains("residuum.max-disk"));

            List<String> greedy =
                    Stream.generate(() -> two.solved(eightyKilobytes)).limit(12).toList();
            Client.await(() -> two.get(greedy.get(2)).status() == 404);
            assertThat(two.get(greedy.get(4)).status())
                    .as("room that nobody else uses may be borrowed")
                    .isEqualTo(200);
            assertThat(upload(one, 240).status()).isEqualTo(201);
            Client.await(() -> two.get(greedy.get(5)).status() == 404);
            assertThat(modest).allMatch(job -> one.get(job + "/result").status() == 200);
            assertThat(two.get(greedy.get(11) + "/result").status()).isEqualTo(200);
        }
    }

    @Test
    void aFullQueueAndBusyWorkersStillServeTheNextClient() {
        try (Service service = shared("limits.queue=6")) {
            Client one = service.client.with("first");
            Client two = service.client.with("second");
            List<String> running = List.of(one.submit(Client.ENDLESS), one.submit(Client.ENDLESS));
            running.forEach(job -> one.awaitStatus(job, "running"));
            List<String> backlog =
                    Stream.generate(() -> one.submit(Client.ENDLESS)).limit(6).toList();
            assertThat(one.post("jobs", Client.ENDLESS).status()).isEqualTo(429);

            String first = two.submit(Client.ENDLESS);
            two.awaitStatus(first, "running");
            List<String> waiting =
                    Stream.generate(() -> two.submit(Client.ENDLESS)).limit(3).toList();
            assertThat(two.post("jobs", Client.ENDLESS).at("/detail")).contains("3 are your share");
            one.delete(running.get(0));
            two.delete(first);
            two.awaitStatus(waiting.get(0), "running");
            assertThat(one.get(backlog.get(0)).at("/status"))
                    .as("older, but its owner has a job running")
                    .isEqualTo("queued");
        }
    }

    @Test
    void aSlowUploadHoldsUpNoOther() throws IOException {
        byte[] body = NpyWriter.bytes(new int[] {100_000}, new double[100_000]);
        try (Service service = new Service(data);
                Socket slow = service.client.begin("POST /api/v1/datasets", "Content-Length: " + body.length)) {
            slow.getOutputStream().write(body, 0, body.length - 1);
            assertThat(Stream.generate(() -> upload(service.client, 800).status())
                            .limit(3))
                    .containsOnly(201);
            slow.getOutputStream().write(body, body.length - 1, 1);
            assertThat(Client.finish(slow)).startsWith("HTTP/1.1 201");
        }
    }
}
